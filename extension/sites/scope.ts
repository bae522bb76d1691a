import { BROWSER } from "../browser-name.ts";

/** What is opted in along with `origin`: itself, or in Firefox, whose patterns take no port, all of its host. */
export function siteOf(origin: string): string {
  return BROWSER === "firefox" ? origin.replace(/:\d+$/, "") : origin;
}

export function matchPattern(site: string): string {
  const { protocol, port } = new URL(site);
  if (port || BROWSER === "firefox") return `${site}/*`;
  // Without a port, a pattern matches every port.
  return `${site}:${protocol === "https:" ? 443 : 80}/*`;
}
