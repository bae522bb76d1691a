import type { Frame } from "../positions.ts";
import type { ServedFile } from "../served-file.ts";
import { mayBeMangled, sourceIdentifier } from "./identifiers.ts";

/** V8 places a call at its last name, and a construction at its `new`. */
const CALL = /^(new\s+(?:[\w$]+\.)*)?([\w$]+)\s*\(/;
const LONGEST_CALL = 200;

/** `new Canvas` or `hotkeys`: what the source calls at an offset. Null where that too may be a minifier's name. */
function calleeAt(file: ServedFile, offset: number): string | null {
  const { text } = file.source;
  const [, construction = "", served] = CALL.exec(text.slice(offset, offset + LONGEST_CALL)) ?? [];
  if (!served || served === "call" || served === "apply") return null;
  const start = offset + construction.length;
  const name = sourceIdentifier(file, served, start);
  const isAsWritten = name !== served || text[start - 1] === "." || !mayBeMangled(name);
  return isAsWritten ? `${construction && "new "}${name}` : null;
}

/** A library that was published minified has no name for its function, but the user's line that calls it has one. */
export function namedByCaller(frame: Frame, file: ServedFile, callOffset: number): Frame {
  const isUnnamed = mayBeMangled(frame.functionName.replace(/^new /, ""));
  const callee = isUnnamed && calleeAt(file, callOffset);
  return callee ? { ...frame, functionName: callee } : frame;
}
