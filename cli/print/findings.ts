import type { Finding } from "../../core/findings/finding.ts";
import { factsOf } from "../../core/report/finding-facts.ts";
import type { Report } from "../../core/report/format.ts";
import {
  countConfirmed,
  fullPosition,
  growthPhrase,
  standingTitle,
  verdictPhrase,
} from "../../core/report/phrases.ts";
import { codeFrame, stackLines } from "../../core/report/source-lines.ts";
import { type Frame, type Position, shortPosition } from "../../core/sources/positions.ts";
import { bars } from "./bars.ts";
import { PLAIN, type Style, safeText } from "./terminal.ts";
import { formatTotals } from "./totals.ts";

const MOST_HELD = 6;
const LABEL_WIDTH = 10;

function stack(frames: readonly Frame[], position: Position | null): string[] {
  if (frames.length === 0) return position ? [fullPosition(position)] : [];
  return stackLines(frames).map((line) => {
    if (typeof line === "string") return line;
    return line.functionName ? `${line.functionName} (${fullPosition(line)})` : fullPosition(line);
  });
}

/** The chain, where it says more than the path does. */
function pathLines({ path, retainers = [] }: Finding): string[] {
  if (!retainers.some(({ position }) => position)) return [path ?? ""];
  return retainers.map(({ label, note, position }, depth) =>
    [
      depth > 0 && `${"  ".repeat(depth - 1)}└`,
      label,
      note && ` ${note}`,
      position && `(${shortPosition(position)})`,
    ]
      .filter(Boolean)
      .join(" "),
  );
}

function badge(finding: Finding, style: Style): string {
  const paint = finding.confidence === "confirmed" ? style.red : finding.bound ? style.green : style.yellow;
  return paint(safeText(standingTitle(finding)));
}

function formatFinding(finding: Finding, rank: number, style: Style): string {
  const { growth, holds, excerpt } = finding;
  const field = (label: string, lines: readonly string[]): string[] =>
    lines
      .filter(Boolean)
      .map((line, index) => `   ${style.dim((index ? "" : label).padEnd(LABEL_WIDTH))}${safeText(line)}`);
  const moreHeld = holds.length > MOST_HELD ? `and ${holds.length - MOST_HELD} more` : "";
  return [
    `${rank}. ${badge(finding, style)}: ${style.bold(safeText(finding.name))} ${style.dim(`(${safeText(finding.kind)})`)}`,
    ...field("Evidence", [finding.summary]),
    ...field("Code", excerpt ? [shortPosition(excerpt.at), ...codeFrame(excerpt)] : []),
    ...factsOf(finding).flatMap(({ label, text }) => field(label, [text])),
    ...field("Context", finding.context === "top frame" ? [] : [finding.context]),
    ...field("Growth", growth ? [`${bars(growth.sizes)} ${growthPhrase(growth)}`] : []),
    ...field("Path", pathLines(finding)),
    ...field("Samples", finding.samples),
    ...field("Created", stack(finding.creationStack.slice(0, 1), finding.createdAt)),
    ...field("Grown", stack(finding.growthStack, finding.grownAt)),
    ...field("Holds", [...holds.slice(0, MOST_HELD).map(({ summary }) => summary), moreHeld]),
    ...field("Remedy", [finding.remedy]),
  ].join("\n");
}

/** Ranked findings for a terminal. Whatever came from the page is printed as text. */
export function formatFindings(findings: readonly Finding[], style: Style = PLAIN): string {
  return findings.map((finding, index) => formatFinding(finding, index + 1, style)).join("\n\n");
}

/** A report's findings, its totals, its notes and its verdict, which comes last so that it stays in view. */
export function formatReport({ findings, hunt }: Report, style: Style = PLAIN): string {
  const hasLeak = countConfirmed(findings) > 0;
  const paint = hasLeak ? style.red : style.green;
  return [
    formatFindings(findings, style),
    formatTotals(hunt?.totals ?? [], hasLeak, style),
    (hunt?.notes ?? []).map((note) => `Note: ${safeText(note)}`).join("\n"),
    style.bold(paint(verdictPhrase(findings, hunt))),
  ]
    .filter(Boolean)
    .join("\n\n");
}
