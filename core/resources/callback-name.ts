import type { TraceSource } from "../findings/describe.ts";
import type { Suspicion } from "../rules/rule.ts";
import type { TraceResolver } from "../sources/positions.ts";

/** A timer's helper or zone.js may lie between the call and the script that has the callback. */
const SEARCHED_FRAMES = 8;

/** Minified scripts repeat short functions, so the one nearest to the call is taken. */
function nearest(text: string, part: string, offset: number): number {
  const found = [text.lastIndexOf(part, offset), text.indexOf(part, offset)].filter((at) => at >= 0);
  return found.toSorted((a, b) => Math.abs(a - offset) - Math.abs(b - offset))[0] ?? -1;
}

/** Gives a suspicion that is named after a callback the source's name for it. It needs no debugger. */
export async function withCallbackName(
  suspicion: Suspicion,
  source: TraceSource & { resolver: TraceResolver },
): Promise<Suspicion> {
  const { callbackSource, name, details } = suspicion;
  if (!callbackSource || name === null) return suspicion;
  const { frames } = await source.trace(suspicion.grownStack, "add");
  for (const frame of frames.slice(0, SEARCHED_FRAMES).filter(({ original }) => original)) {
    const code = await source.resolver.codeAt(frame);
    const start = code ? nearest(code.text, callbackSource, code.offset) : -1;
    if (!code || start < 0) continue;
    const { functionName } = code.frameAt(start + callbackSource.search(/\(|=>/) + 1);
    if (functionName === "" || functionName === name) break;
    const formerNames = [...new Set([name, ...(details?.formerNames ?? [])])];
    return { ...suspicion, name: functionName, details: { ...details, formerNames } };
  }
  return suspicion;
}
