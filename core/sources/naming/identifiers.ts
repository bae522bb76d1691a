import type { Origin } from "../maps/source-map.ts";
import type { ServedFile } from "../served-file.ts";
import { isName } from "./tokens.ts";

const KEYWORD = /^(?:function|class|async|const|let|var|export|import|default|static|return|new|this)$/;
const LONGEST_NAME = 80;

/** Minifiers give out names of up to three characters. */
export function mayBeMangled(name: string): boolean {
  return name.replace(/^#/, "").length <= 3;
}

export function offsetInOriginal({ source, place }: Origin): number | null {
  return source?.offsetOf(place.line, place.column) ?? null;
}

function wordAt(origin: Origin): string | null {
  const offset = offsetInOriginal(origin);
  const rest = offset === null ? "" : (origin.source?.text.slice(offset, offset + LONGEST_NAME) ?? "");
  const word = /^#?[\p{ID_Start}$_][\p{ID_Continue}$]*/u.exec(rest)?.[0];
  return word && !KEYWORD.test(word) ? word : null;
}

/** Through a chain of maps, the recorded name can be one that a step in between gave. */
function nameOf(origin: Origin): string | null {
  const recorded = origin.name && isName(origin.name) ? origin.name.slice(0, LONGEST_NAME) : null;
  const word = wordAt(origin);
  if (!recorded || !word) return recorded ?? word;
  const { line, column } = origin.place;
  const near = origin.source?.lineText(line)?.slice(Math.max(0, column - 100), column + 100) ?? "";
  const isInSource = near.split(/[^\p{ID_Continue}$#]+/u).includes(recorded);
  return isInSource || !(mayBeMangled(recorded) || recorded.includes(word)) ? recorded : word;
}

/** What the source has in place of the identifier at an offset, which a minifier or a bundler may have renamed. */
export function sourceIdentifier(file: ServedFile, identifier: string, offset: number): string {
  const origin = file.originAt(offset);
  const name = origin?.exact ? nameOf(origin) : null;
  // Bundlers tell two of one name apart as `cache$1`, `cache2` or `_cache`.
  return name && (mayBeMangled(identifier) || identifier.includes(name)) ? name : identifier;
}
