import browser from "webextension-polyfill";
import { readOwnFile } from "../own-files.ts";
import { webOrigin } from "../sites/origins.ts";
import { hidingFile, PROBE_FILE } from "../sites/page-files.ts";
import { readSites } from "../sites/site-store.ts";

/** By origin. Kept ready, because DevTools lets a new worker run without waiting for Keyhole. */
let sources = new Map<string, string>();

export async function prepareWorkerScripts(): Promise<void> {
  const prepared = new Map<string, string>();
  for (const [origin, { workers, hidden }] of await readSites()) {
    if (!workers) continue;
    const files = await Promise.all([PROBE_FILE, ...hidden.map(hidingFile)].map(readOwnFile));
    prepared.set(origin, files.join("\n"));
  }
  sources = prepared;
}

/**
 * The script that starts the probe in the worker at `url`, if its site asks for that. It runs before the
 * worker's own script has loaded, when `setTimeout` is missing and reading `location` crashes the tab, so
 * the probe gets stand-ins for both.
 */
export function workerScript(url: string): string | undefined {
  const source = sources.get(webOrigin(url) ?? "");
  if (source === undefined) return undefined;
  const location = JSON.stringify({ href: url, pathname: new URL(url).pathname });
  return `((location, scope, apply) => {
    const setTimeout = (...args) => apply(scope.setTimeout, this, args);
    ${source}
  })(${location}, WorkerGlobalScope.prototype, Reflect.apply)
  //# sourceURL=${browser.runtime.getURL(PROBE_FILE)}`;
}
