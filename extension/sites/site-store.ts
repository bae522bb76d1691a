import * as v from "valibot";
import browser from "webextension-polyfill";
import type { SiteSettings, Unsubscribe } from "../../core/host.ts";
import { NATIVE_KINDS } from "../../core/protocol/wire.ts";
import { webOrigin } from "./origins.ts";

/** The tracked origins. */
export type Sites = Map<string, SiteSettings>;

const KEY = "sites";
const VERSION = 1;

const Stored = v.object({ version: v.number(), origins: v.fallback(v.record(v.string(), v.unknown()), {}) });
const Settings = v.object({
  hidden: v.fallback(v.array(v.picklist(NATIVE_KINDS)), []),
  workers: v.fallback(v.boolean(), false),
});

/** A setting that is missing or damaged takes its default. */
export function completeSettings(settings: unknown): SiteSettings {
  const { hidden, workers } = v.parse(Settings, { ...(settings as object) });
  return { hidden: NATIVE_KINDS.filter((kind) => hidden.includes(kind)), workers };
}

async function readStored(): Promise<v.InferOutput<typeof Stored>> {
  const stored = v.safeParse(Stored, (await browser.storage.local.get(KEY))[KEY]);
  return stored.success ? stored.output : { version: VERSION, origins: {} };
}

export async function readSites(): Promise<Sites> {
  const { origins } = await readStored();
  return new Map(
    Object.entries(origins)
      .filter(([origin]) => webOrigin(origin) === origin)
      .map(([origin, settings]) => [origin, completeSettings(settings)]),
  );
}

export async function writeSites(sites: Sites): Promise<void> {
  if ((await readStored()).version > VERSION) {
    throw new Error("A newer version of Keyhole saved the tracked sites. Update Keyhole to change them.");
  }
  await browser.storage.local.set({ [KEY]: { version: VERSION, origins: Object.fromEntries(sites) } });
}

export function onSitesChanged(listener: () => void): Unsubscribe {
  const onChanged = (changes: object): void => {
    if (KEY in changes) listener();
  };
  browser.storage.onChanged.addListener(onChanged);
  return () => browser.storage.onChanged.removeListener(onChanged);
}
