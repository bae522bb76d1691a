import type { Finding } from "../findings/finding.ts";
import type { Frame } from "../sources/positions.ts";
import type { Report } from "./format.ts";
import { fullPosition, growthPhrase, splitCode, telling, verdictPhrase, visibleText } from "./phrases.ts";

const MOST_FRAMES = 8;

/** Markup anywhere in a line; what starts a list or heading; what a renderer would turn into a link or mention. */
const MARKUP = /[\\`*_[\]<>&|~$#@!]|^[-+=]|(?<=^\d+)[.)]|:(?=\/\/)|(?<=www)\./gi;

function prose(text: string): string {
  return visibleText(text).replace(MARKUP, "\\$&");
}

function codeSpan(text: string): string {
  return text.trim() === "" ? "" : `\`${visibleText(text).replaceAll("`", "'")}\``;
}

/** Two code spans side by side would read as one with a longer fence, so neighbours are joined first. */
function sentence(text: string): string {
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
    telling(frames, MOST_FRAMES).map((frame) =>
      codeSpan(`${frame.functionName} ${fullPosition(frame)}`.trim()),
    ),
  );
}

export function findingToMarkdown(finding: Finding): string {
  const { confidence, name, summary, remedy, growth, path, samples, holds, context } = finding;
  return [
    `### ${confidence === "confirmed" ? "Confirmed" : "Suspected"}: ${codeSpan(name)}`,
    "",
    sentence(summary),
    "",
    ...(remedy ? [`**Remedy:** ${sentence(remedy)}`, ""] : []),
    `- Context: ${codeSpan(context)}`,
    ...(growth ? [`- Growth: ${growthPhrase(growth)}`] : []),
    ...(path ? [`- Path: ${codeSpan(path)}`] : []),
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
    ...findings.map(findingToMarkdown),
  ].join("\n");
}
