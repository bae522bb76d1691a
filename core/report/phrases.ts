import type { Finding, Growth } from "../findings/finding.ts";
import { formatCount, plural } from "../findings/wording.ts";
import type { Frame, Position } from "../sources/positions.ts";
import type { HuntSummary } from "./format.ts";

/** What the terminal, Markdown and the panel say in the same words. */

const CONTROLS = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;
const MOST_SIZES = 12;
const LEADING_LIBRARY_FRAMES = 1;

/** Spells out the characters that could break a line, steer a terminal or reorder what is read. */
export function visibleText(text: string): string {
  return text.replace(CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A finding's sentence in parts: prose at even places, code at odd ones. */
export function splitCode(sentence: string): string[] {
  return sentence.split(/`([^`]*)`/);
}

/** `https://example.com/src/data.js:12:5`, by the original source where there is one. */
export function fullPosition(position: Position): string {
  const { url, line, column } = position.original ?? position;
  return `${url}:${line}:${column}`;
}

/** The line itself, then the user's own frames, then those of libraries. */
export function telling(frames: readonly Frame[], most: number): Frame[] {
  const callers = frames.slice(LEADING_LIBRARY_FRAMES);
  return [
    ...frames.slice(0, LEADING_LIBRARY_FRAMES),
    ...callers.filter((frame) => !frame.library),
    ...callers.filter((frame) => frame.library),
  ].slice(0, most);
}

/** "+1 each cycle: 3, 4, 5" */
export function growthPhrase({ sizes, perCycle }: Growth): string {
  const counts = sizes.map(formatCount);
  const shown = counts.length > MOST_SIZES ? [...counts.slice(0, 4), "…", ...counts.slice(-3)] : counts;
  return `+${formatCount(perCycle)} each cycle: ${shown.join(" → ")}`;
}

export function countConfirmed(findings: readonly Finding[]): number {
  return findings.filter(({ confidence }) => confidence === "confirmed").length;
}

/** "1 confirmed leak and 2 suspects after 7 cycles." */
export function verdictPhrase(findings: readonly Finding[], hunt: HuntSummary | null): string {
  const confirmed = countConfirmed(findings);
  const suspected = findings.length - confirmed;
  const leaks = confirmed === 0 ? "No confirmed leak" : plural(confirmed, "confirmed leak");
  const suspects =
    suspected === 0 ? "" : `${confirmed === 0 ? ", but" : " and"} ${plural(suspected, "suspect")}`;
  return `${leaks}${suspects}${hunt ? ` after ${plural(hunt.cycles, "cycle")}` : ""}.`;
}
