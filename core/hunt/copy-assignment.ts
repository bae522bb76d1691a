import { fileAndLine, type Trace, type TraceResolver } from "../sources/positions.ts";

/** `this.rows = [...this.` or `rows: {`, up to where the engine places the spread. */
const BEFORE_SPREAD = /[\w$.#]+\s*[=:]\s*[[{]\s*(?:\.\.\.)?[\w$.#]*$/;
const LONGEST_OPENING = 300;

/** A copy is caught where the old value is spread. In a literal of several lines, its assignment is on an earlier one. */
export async function atAssignment(trace: Trace, resolver: Pick<TraceResolver, "codeAt">): Promise<Trace> {
  const [spread, ...callers] = trace.frames;
  const code = spread && (await resolver.codeAt(spread));
  if (!spread || !code) return trace;
  const from = Math.max(0, code.offset - LONGEST_OPENING);
  const opening = BEFORE_SPREAD.exec(code.text.slice(from, code.offset));
  const assignment = opening && code.frameAt(from + opening.index);
  if (!assignment || fileAndLine(assignment) === fileAndLine(spread)) return trace;
  return { ...trace, frames: [{ ...assignment, functionName: spread.functionName }, ...callers] };
}
