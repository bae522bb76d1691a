import type { Site } from "../../core/session/collections-state.ts";
import type { InspectedPage } from "../store/inspected-page.ts";

/** Undefined once the site's last collection is gone. */
export function siteOf(page: InspectedPage, id: number | null): Site | undefined {
  return page.state.value.collections.sites.find((site) => site.id === id);
}

export function siteName(page: InspectedPage, { stack, adopted, className, kind }: Site): string {
  return page.traces.get(stack, adopted ? "add" : "create")?.name ?? className ?? kind;
}

export function isWeak(site: Site | undefined): boolean {
  return site?.kind === "WeakMap" || site?.kind === "WeakSet";
}
