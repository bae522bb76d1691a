import type { Cdp } from "../host.ts";
import type { Place } from "../sources/positions.ts";
import type { FunctionLocation } from "./deep-protocol.ts";

export interface ParsedScript {
  scriptId: string;
  url: string;
  /** Where an inline script begins in its document. */
  startLine: number;
  startColumn: number;
  hasSourceURL?: boolean;
}

/** The debugger announces every script as it is turned on. It is turned off at once, so that nothing pauses. */
async function parsedScripts(cdp: Cdp): Promise<Map<string, ParsedScript>> {
  const scripts = new Map<string, ParsedScript>();
  const stop = cdp.on<ParsedScript>("Debugger.scriptParsed", (script) =>
    scripts.set(script.scriptId, script),
  );
  try {
    await Promise.all([cdp.send("Debugger.enable"), cdp.send("Debugger.disable")]);
  } finally {
    stop();
  }
  return scripts;
}

/** The debugger counts from the document's start, even in an inline script that a `sourceURL` makes a file of its own. */
function placeIn(script: ParsedScript, { lineNumber, columnNumber }: FunctionLocation): Place {
  const { startLine, startColumn } = script.hasSourceURL ? script : { startLine: 0, startColumn: 0 };
  return {
    url: script.url,
    line: lineNumber - startLine + 1,
    column: columnNumber - (lineNumber === startLine ? startColumn : 0) + 1,
  };
}

/** Null for a function whose script has no URL. */
export async function placesOf(
  cdp: Cdp,
  locations: readonly (FunctionLocation | null)[],
): Promise<(Place | null)[]> {
  if (!locations.some(Boolean)) return [];
  const scripts = await parsedScripts(cdp);
  return locations.map((location) => {
    const script = location && scripts.get(location.scriptId);
    return location && script?.url ? placeIn(script, location) : null;
  });
}
