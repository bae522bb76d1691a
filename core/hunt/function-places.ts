import type { Cdp } from "../host.ts";
import type { Place } from "../sources/positions.ts";
import type { FunctionLocation } from "./deep-protocol.ts";

/** The debugger announces every script as it is turned on. It is turned off at once, so that nothing pauses. */
async function scriptUrls(cdp: Cdp): Promise<Map<string, string>> {
  const urls = new Map<string, string>();
  const stop = cdp.on<{ scriptId: string; url: string }>("Debugger.scriptParsed", ({ scriptId, url }) =>
    urls.set(scriptId, url),
  );
  try {
    await Promise.all([cdp.send("Debugger.enable"), cdp.send("Debugger.disable")]);
  } finally {
    stop();
  }
  return urls;
}

/** Null for a function whose script has no URL. */
export async function placesOf(
  cdp: Cdp,
  locations: readonly (FunctionLocation | null)[],
): Promise<(Place | null)[]> {
  if (!locations.some(Boolean)) return [];
  const urls = await scriptUrls(cdp);
  return locations.map((location) => {
    const url = location && urls.get(location.scriptId);
    return url ? { url, line: location.lineNumber + 1, column: location.columnNumber + 1 } : null;
  });
}
