import type { Finding, Growth } from "../findings/finding.ts";
import { titleIn } from "../findings/kinds.ts";
import { formatCount, plural } from "../findings/wording.ts";
import type { Position } from "../sources/positions.ts";
import type { HuntSummary } from "./format.ts";

/** What the terminal, Markdown and the panel say in the same words. */

const CONTROLS = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;
const MOST_SIZES = 12;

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
  return `${url}:${line}:${column}${position.generated ? " [generated]" : ""}`;
}

/** "+1 each cycle: 3, 4, 5" */
export function growthPhrase({ sizes, cycles, perCycle }: Growth): string {
  const counts = sizes.flatMap((size, index) => {
    const isAfterGap = index > 0 && cycles && cycles[index] !== (cycles[index - 1] ?? 0) + 1;
    return isAfterGap ? ["…", formatCount(size)] : formatCount(size);
  });
  const shown = counts.length > MOST_SIZES ? [...counts.slice(0, 4), "…", ...counts.slice(-3)] : counts;
  return `+${formatCount(perCycle)} each cycle: ${shown.join(" → ")}`;
}

/** "Confirmed", "Suspected" or "Bounded". */
export function standingTitle({ confidence, bound }: Finding): string {
  return bound ? "Bounded" : titleIn({ confirmed: "Confirmed", suspected: "Suspected" }, confidence);
}

export function countBounded(findings: readonly Finding[]): number {
  return findings.filter(({ confidence, bound }) => bound && confidence !== "confirmed").length;
}

export function countConfirmed(findings: readonly Finding[]): number {
  return findings.filter(({ confidence }) => confidence === "confirmed").length;
}

/** "1 confirmed leak and 2 suspects after 7 cycles." */
export function verdictPhrase(findings: readonly Finding[], hunt: HuntSummary | null): string {
  const confirmed = countConfirmed(findings);
  const bounded = countBounded(findings);
  const suspected = findings.length - confirmed - bounded;
  const leaks = confirmed === 0 ? "No confirmed leak" : plural(confirmed, "confirmed leak");
  const suspects =
    suspected === 0 ? "" : `${confirmed === 0 ? ", but" : " and"} ${plural(suspected, "suspect")}`;
  const aside =
    bounded === 0 ? "" : ` ${plural(bounded, "growing holder is", "growing holders are")} bounded.`;
  return `${leaks}${suspects}${hunt ? ` after ${plural(hunt.cycles, "cycle")}` : ""}.${aside}`;
}
