import browser, { type Scripting } from "webextension-polyfill";
import type { SiteSettings } from "../../core/host.ts";
import { webOrigin } from "../sites/origins.ts";
import { hidingFile, PROBE_FILE } from "../sites/page-files.ts";
import { matchPattern, siteOf } from "../sites/scope.ts";
import { completeSettings, readSites, type Sites, writeSites } from "../sites/site-store.ts";
import { takeTurns } from "../turns.ts";

const inTurn = takeTurns();

function contentScript(origin: string, { hidden }: SiteSettings): Scripting.RegisteredContentScript {
  return {
    // Holds all that can differ, so that an unchanged id is an unchanged script.
    id: [origin, ...hidden].join(" "),
    matches: [matchPattern(origin)],
    js: [PROBE_FILE, ...hidden.map(hidingFile)],
    world: "MAIN",
    runAt: "document_start",
    allFrames: true,
    matchOriginAsFallback: true,
  };
}

async function register(sites: Sites): Promise<void> {
  const wanted = [...sites].map(([origin, settings]) => contentScript(origin, settings));
  const present = (await browser.scripting.getRegisteredContentScripts()).map(({ id }) => id);
  const stale = present.filter((id) => !wanted.some((script) => script.id === id));
  const missing = wanted.filter(({ id }) => !present.includes(id));
  if (stale.length > 0) await browser.scripting.unregisterContentScripts({ ids: stale });
  if (missing.length > 0) await browser.scripting.registerContentScripts(missing);
}

function changeSites(change: (sites: Sites) => void): Promise<void> {
  return inTurn(async () => {
    const sites = await readSites();
    change(sites);
    try {
      // Registered first: whoever hears of the saved change may reload at once.
      await register(sites);
      await writeSites(sites);
    } catch (thrown) {
      await register(await readSites());
      throw thrown;
    }
  });
}

/** An update of the extension drops its registered scripts; the saved sites bring them back. */
export function restoreTracking(): Promise<void> {
  return inTurn(async () => register(await readSites()));
}

/** Settings that are left out stay as they were. */
export async function track(origin: string, settings: Partial<SiteSettings> = {}): Promise<void> {
  if (webOrigin(origin) !== origin) throw new Error(`Keyhole tracks http and https sites, not "${origin}".`);
  const site = siteOf(origin);
  await changeSites((sites) => sites.set(site, completeSettings({ ...sites.get(site), ...settings })));
}

export function untrack(origin: string): Promise<void> {
  return changeSites((sites) => sites.delete(siteOf(origin)));
}
