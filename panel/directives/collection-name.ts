import type { InspectedPage } from "../store/inspected-page.ts";

/** Null once the site's last collection is gone. */
export function collectionName(page: InspectedPage, siteId: number): string | null {
  const site = page.state.value.collections.sites.find(({ id }) => id === siteId);
  if (!site) return null;
  return page.traces.get(site.stack, site.adopted ? "add" : "create")?.name ?? site.className ?? site.kind;
}
