import type { Excerpt, Place } from "./positions.ts";
import type { SourceText } from "./source-text.ts";

const LINES_AROUND = 2;
const LINE_CHARACTERS = 160;
/** Of a minified line, most of what is shown follows the position. */
const CHARACTERS_BEFORE = 60;

function cut(line: string, from: number): string {
  const end = from + LINE_CHARACTERS;
  // Half of a surrogate pair is not text.
  const kept = line.slice(from, end).replace(/^[\uDC00-\uDFFF]|[\uD800-\uDBFF]$/g, " ");
  return `${from > 0 ? "…" : ""}${kept}${end < line.length ? "…" : ""}`;
}

/** Null where the file has no such place. */
export function excerptOf(source: SourceText, { line, column }: Place): Excerpt | null {
  const own = source.lineText(line);
  if (own === null || column > own.length + 1) return null;
  // The lines beside a minified one have nothing to do with the position.
  if (own.length > 2 * LINE_CHARACTERS || column > LINE_CHARACTERS) {
    const from = Math.max(0, column - 1 - CHARACTERS_BEFORE);
    return { firstLine: line, lines: [cut(own, from)], line, column: column - from + (from > 0 ? 1 : 0) };
  }
  const isShown = (number: number): boolean =>
    !/^\s*(?:$|\/\/[#@] *source)/.test(source.lineText(number) ?? "");
  let first = line - LINES_AROUND;
  let last = line + LINES_AROUND;
  while (first < line && !isShown(first)) first++;
  while (last > line && !isShown(last)) last--;
  const lines = Array.from({ length: last - first + 1 }, (_, n) => cut(source.lineText(first + n) ?? "", 0));
  return { firstLine: first, lines, line, column };
}

/** Whether it is a window on a minified line, or on those of a minifier that writes line breaks for semicolons. */
export function isMinified({ lines }: Excerpt): boolean {
  const isDense = lines.length === 1 || !lines.some((line) => /^\s| = /.test(line));
  return isDense && lines.some((line) => /^…|…$/.test(line));
}
