import browser, { type Permissions } from "webextension-polyfill";
import { matchPattern, siteOf } from "./scope.ts";

/* The user can withhold a site from an extension: "On click" in Chromium, a permission's switch in Firefox. */

function accessTo(origin: string): Permissions.Permissions {
  return { origins: [matchPattern(siteOf(origin))] };
}

export async function withheldAmong(origins: string[]): Promise<string[]> {
  const granted = await Promise.all(origins.map((origin) => browser.permissions.contains(accessTo(origin))));
  return origins.filter((_, index) => !granted[index]);
}

/** Call it straight from a click. It prompts only where access is withheld. */
export async function requestAccess(origin: string): Promise<void> {
  if (await browser.permissions.request(accessTo(origin))) return;
  throw new Error(`Keyhole cannot track ${origin} without access to it.`);
}

/** Firefox's DevTools pages cannot ask, so a page of the extension's own does. */
export async function openAccessPage(origin: string, tabId: number): Promise<void> {
  const query = new URLSearchParams({ origin, tab: String(tabId) });
  await browser.tabs.create({
    url: browser.runtime.getURL(`extension/access/index.html?${query}`),
    openerTabId: tabId,
  });
}
