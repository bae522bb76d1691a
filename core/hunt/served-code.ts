import { blameIn } from "../findings/ownership.ts";
import type { Frame, Place, Trace, TraceResolver } from "../sources/positions.ts";
import type { CodeSample } from "./deep-protocol.ts";

/** The function that adds, and the callers that may check its holder's size. */
const SAMPLED_FRAMES = 3;
const SAMPLE_WIDTH = 80;
const LEAD_WIDTH = 40;

/** The text around the first frames of a trace and the user's, by which the scan finds their functions. */
export async function sampleCode({ frames }: Trace, resolver: TraceResolver): Promise<CodeSample[]> {
  const { frame: asking, called } = blameIn(frames) ?? {};
  const sampled = frames.filter((frame, depth) => depth < SAMPLED_FRAMES || (called && frame === asking));
  const codes = await Promise.all(sampled.map((frame) => resolver.codeAt(frame)));
  return codes
    .filter((code) => code !== null)
    .map(({ text, offset, start, end }) => {
      const from = Math.max(start, offset - SAMPLE_WIDTH);
      return {
        lead: text.slice(Math.max(0, from - LEAD_WIDTH), from),
        before: text.slice(from, offset),
        after: text.slice(offset, Math.min(end, offset + SAMPLE_WIDTH)),
      };
    });
}

/** Where a piece of a function's text is, given where the function is. Failing that, the function itself. */
export async function frameOfText(
  piece: string,
  place: Place | null | undefined,
  resolver: TraceResolver,
): Promise<Frame | null> {
  if (!place) return null;
  const code = await resolver.codeAt(place);
  const offset = code?.text.indexOf(piece.split(/[\r\n]/, 1)[0] as string, code.offset) ?? -1;
  return code && offset >= 0 ? code.frameAt(offset) : resolver.definitionAt(place, "");
}
