import type { SourceExcerpt } from "../findings/finding.ts";
import { isMinified } from "../sources/excerpts.ts";
import { describeRun, foldFrames } from "../sources/frames.ts";
import type { Frame } from "../sources/positions.ts";
import { visibleText } from "./phrases.ts";

/** Stacks and excerpts as lines, for the terminal and Markdown. */

const MOST_STACK_LINES = 10;

/** A stack in its true order. A run of library frames, or what is cut off, is a note instead. */
export function stackLines(frames: readonly Frame[]): (Frame | string)[] {
  const lines = foldFrames(frames).flatMap((run): (Frame | string)[] =>
    run.folded ? [`… ${describeRun(run)}`] : run.frames,
  );
  const firstOwn = lines.findIndex((line) => typeof line !== "string" && !line.library);
  const most = Math.max(MOST_STACK_LINES, firstOwn + 1);
  return lines.length > most + 1 ? [...lines.slice(0, most), "… and their callers"] : lines;
}

export interface ExcerptLine {
  number: number;
  text: string;
  /** It has the position. */
  marked: boolean;
  /** Where in `text` the position is. Given for a minified line, which has many statements. */
  offset?: number;
}

/** Without the indentation that all lines share. */
export function excerptLines(excerpt: SourceExcerpt): ExcerptLine[] {
  const { firstLine, line, column, lines } = excerpt;
  const shown = (text = ""): string => visibleText(text.replaceAll("\t", "  "));
  const texts = lines.map((text) => shown(text).trimEnd());
  const indent = texts.reduce((least, text) => (text ? Math.min(least, text.search(/\S/)) : least), Infinity);
  return texts.map((text, index) => ({
    number: firstLine + index,
    text: text.slice(indent),
    marked: firstLine + index === line,
    ...(isMinified(excerpt) &&
      firstLine + index === line && {
        offset: Math.max(0, shown(lines[index]?.slice(0, column - 1)).length - indent),
      }),
  }));
}

/** "> 12 | cache.set(key, value);". No line can begin with the source's own text. */
export function codeFrame(excerpt: SourceExcerpt): string[] {
  const width = String(excerpt.firstLine + excerpt.lines.length - 1).length;
  return excerptLines(excerpt).flatMap(({ number, text, marked, offset }) => [
    `${marked ? ">" : " "} ${String(number).padStart(width)} | ${text}`.trimEnd(),
    ...(offset === undefined ? [] : [`  ${" ".repeat(width)} | ${" ".repeat(offset)}^`]),
  ]);
}
