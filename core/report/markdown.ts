import type { Finding, Retainer, SourceExcerpt } from "../findings/finding.ts";
import { kindTitle } from "../findings/kinds.ts";
import type { Totals } from "../findings/totals.ts";
import { type Frame, shortPosition } from "../sources/positions.ts";
import { factsOf } from "./finding-facts.ts";
import type { Report } from "./format.ts";
import {
  countConfirmed,
  fullPosition,
  growthPhrase,
  splitCode,
  standingTitle,
  verdictPhrase,
  visibleText,
} from "./phrases.ts";
import { codeFrame, stackLines } from "./source-lines.ts";
import { metricTitle, rangePhrase, totalsPhrase, trendPhrase } from "./totals-phrases.ts";

/** Markup anywhere in a line; what starts a list or heading; what a renderer would turn into a link or mention. */
const MARKUP = /[\\`*_[\]<>&|~$#@!]|^[-+=]|(?<=^\d+)[.)]|:(?=\/\/)|(?<=www)\./gi;

function prose(text: string): string {
  return visibleText(text).replace(MARKUP, "\\$&");
}

function codeSpan(text: string): string {
  return text.trim() === "" ? "" : `\`${visibleText(text).replaceAll("`", "'")}\``;
}

/** Two code spans side by side would read as one with a longer fence, so neighbours are joined first. */
export function sentence(text: string): string {
  return splitCode(text.trim().replaceAll("``", ""))
    .map((part, index) => (index % 2 === 1 ? codeSpan(part) || " " : prose(part)))
    .join("")
    .trim();
}

function list(title: string, items: readonly string[]): string[] {
  return items.length === 0 ? [] : [`- ${title}:`, ...items.map((item) => `  - ${item}`)];
}

function stack(title: string, frames: readonly Frame[]): string[] {
  return list(
    title,
    stackLines(frames).map((line) =>
      typeof line === "string" ? prose(line) : codeSpan(`${line.functionName} ${fullPosition(line)}`.trim()),
    ),
  );
}

function retainer({ label, note, position }: Retainer): string {
  const where = position ? `(${prose(shortPosition(position))})` : "";
  return [codeSpan(label), sentence(note), where].filter(Boolean).join(" ");
}

/** Each line starts with its number, so none can close the fence. */
function codeBlock(excerpt: SourceExcerpt): string[] {
  return [`${codeSpan(shortPosition(excerpt.at))}:`, "", "```text", ...codeFrame(excerpt), "```", ""];
}

function totalsTable(totals: Totals, hasLeak: boolean): string {
  const rows = totals.map(
    (each) => `| ${prose(metricTitle(each))} | ${rangePhrase(each)} | ${trendPhrase(each)} |`,
  );
  return [
    prose(totalsPhrase(totals, hasLeak)),
    "",
    "| Total | Size | Trend |",
    "|---|---|---|",
    ...rows,
    "",
  ].join("\n");
}

export function findingToMarkdown(finding: Finding): string {
  const {
    kind,
    name,
    excerpt,
    retainers = [],
    summary,
    remedy,
    growth,
    path,
    samples,
    holds,
    context,
  } = finding;
  return [
    `### ${prose(standingTitle(finding))}: ${codeSpan(name)}`,
    "",
    sentence(summary),
    "",
    ...(remedy ? [`**Remedy:** ${sentence(remedy)}`, ""] : []),
    ...(excerpt ? codeBlock(excerpt) : []),
    `- Kind: ${prose(kindTitle(kind))}`,
    ...factsOf(finding).map(({ label, text }) => `- ${label}: ${sentence(text)}`),
    `- Context: ${codeSpan(context)}`,
    ...(growth ? [`- Growth: ${growthPhrase(growth)}`] : []),
    ...(path ? [`- Path: ${codeSpan(path)}`] : []),
    ...list("Retainers", retainers.map(retainer)),
    ...list("Samples", samples.map(codeSpan)),
    ...stack("Created at", finding.creationStack),
    ...stack("Grown at", finding.growthStack),
    ...list(
      "Holds",
      holds.map((held) => sentence(held.summary)),
    ),
    "",
  ].join("\n");
}

export function reportToMarkdown({ url, findings, hunt }: Report): string {
  return [
    `## Keyhole report${url ? ` for ${codeSpan(url)}` : ""}\n`,
    `${verdictPhrase(findings, hunt)}\n`,
    ...(hunt?.notes ?? []).map((note) => `${sentence(note)}\n`),
    ...(hunt?.totals?.length ? [totalsTable(hunt.totals, countConfirmed(findings) > 0)] : []),
    ...findings.map(findingToMarkdown),
  ].join("\n");
}
