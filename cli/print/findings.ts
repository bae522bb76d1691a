import type { Finding } from "../../core/findings/finding.ts";
import type { Report } from "../../core/report/format.ts";
import {
  countConfirmed,
  fullPosition,
  growthPhrase,
  telling,
  verdictPhrase,
} from "../../core/report/phrases.ts";
import type { Frame, Position } from "../../core/sources/positions.ts";
import { PLAIN, type Style, safeText } from "./terminal.ts";

const BARS = "▁▂▃▄▅▆▇█";
const MOST_BARS = 24;
const MOST_FRAMES = 4;
const MOST_HELD = 6;
const LABEL_WIDTH = 9;

function chart(sizes: readonly number[]): string {
  const shown = sizes.filter((_, index) => index % Math.ceil(sizes.length / MOST_BARS) === 0);
  const least = Math.min(...shown);
  const range = Math.max(...shown) - least || 1;
  return shown.map((size) => BARS[Math.round(((size - least) / range) * (BARS.length - 1))]).join("");
}

function stackLines(frames: readonly Frame[], position: Position | null, most: number): string[] {
  if (frames.length === 0) return position ? [fullPosition(position)] : [];
  return telling(frames, most).map((frame) =>
    frame.functionName ? `${frame.functionName} (${fullPosition(frame)})` : fullPosition(frame),
  );
}

function formatFinding(finding: Finding, rank: number, style: Style): string {
  const { confidence, growth, holds } = finding;
  const field = (label: string, lines: readonly string[]): string[] =>
    lines
      .filter(Boolean)
      .map((line, index) => `   ${style.dim((index ? "" : label).padEnd(LABEL_WIDTH))}${safeText(line)}`);
  const badge = confidence === "confirmed" ? style.red("Confirmed") : style.yellow("Suspected");
  const moreHeld = holds.length > MOST_HELD ? `and ${holds.length - MOST_HELD} more` : "";
  return [
    `${rank}. ${badge}: ${style.bold(safeText(finding.name))} ${style.dim(`(${finding.kind})`)}`,
    ...field("Evidence", [finding.summary]),
    ...field("Context", finding.context === "top frame" ? [] : [finding.context]),
    ...field("Growth", growth ? [`${chart(growth.sizes)} ${growthPhrase(growth)}`] : []),
    ...field("Path", [finding.path ?? ""]),
    ...field("Samples", finding.samples),
    ...field("Created", stackLines(finding.creationStack, finding.createdAt, 1)),
    ...field("Grown", stackLines(finding.growthStack, finding.grownAt, MOST_FRAMES)),
    ...field("Holds", [...holds.slice(0, MOST_HELD).map(({ summary }) => summary), moreHeld]),
    ...field("Remedy", [finding.remedy]),
  ].join("\n");
}

/** Ranked findings for a terminal. Whatever came from the page is printed as text. */
export function formatFindings(findings: readonly Finding[], style: Style = PLAIN): string {
  return findings.map((finding, index) => formatFinding(finding, index + 1, style)).join("\n\n");
}

/** A report's findings, its notes and its verdict, which comes last so that it stays in view. */
export function formatReport({ findings, hunt }: Report, style: Style = PLAIN): string {
  const paint = countConfirmed(findings) > 0 ? style.red : style.green;
  return [
    formatFindings(findings, style),
    (hunt?.notes ?? []).map((note) => `Note: ${safeText(note)}`).join("\n"),
    style.bold(paint(verdictPhrase(findings, hunt))),
  ]
    .filter(Boolean)
    .join("\n\n");
}
