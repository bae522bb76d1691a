import { existsSync } from "node:fs";
import { appendFile } from "node:fs/promises";
import { isAbsolute, relative, resolve, sep } from "node:path";
import type { Finding } from "../../core/findings/finding.ts";
import { fails, type GateResult } from "../../core/gate/gate.ts";
import type { Report } from "../../core/report/format.ts";
import { reportToMarkdown, sentence } from "../../core/report/markdown.ts";
import type { Place } from "../../core/sources/positions.ts";
import { fileError } from "../files.ts";
import { safeText } from "../print/terminal.ts";

/** GitHub drops a summary of more than 1 MiB. */
const MOST_SUMMARY_FINDINGS = 30;

function escaped(text: string, special: RegExp): string {
  return safeText(text).replace(special, encodeURIComponent);
}

/** The file of the repository that a source's URL ends in, from the repository's root. */
function repositoryFile(url: string): string | undefined {
  const root = process.env.GITHUB_WORKSPACE ?? process.cwd();
  const parts = url
    .replace(/[?#].*/s, "")
    .replaceAll("%20", " ")
    .split("/")
    .filter((part) => !/^\.*$/.test(part));
  if (parts.includes("node_modules")) return undefined;
  return parts
    .flatMap((_, from) => [process.cwd(), root].map((base) => resolve(base, ...parts.slice(from))))
    .filter((path) => existsSync(path))
    .map((path) => relative(root, path))
    .find((path) => !path.startsWith("..") && !isAbsolute(path))
    ?.replaceAll(sep, "/");
}

/** The first of a finding's lines that is in the repository. */
function locationOf(finding: Finding): Record<string, string | number> {
  const { excerpt, ownership, grownAt, growthStack, createdAt } = finding;
  for (const position of [ownership?.drivenAt, excerpt?.at, grownAt, ...growthStack, createdAt]) {
    const place: Place | null | undefined = position?.original ?? position;
    const file = place && !position?.generated && repositoryFile(place.url);
    if (file) return { file, line: place.line, col: place.column };
  }
  return {};
}

function annotation(level: "error" | "warning" | "notice", finding: Finding): string {
  const title = `${finding.confidence === "confirmed" ? "Memory leak" : "Suspected leak"}: ${finding.name}`;
  const properties = Object.entries({ ...locationOf(finding), title }).map(
    ([name, value]) => `${name}=${escaped(String(value), /[%:,]/g)}`,
  );
  const lines = [
    finding.summary,
    finding.routes ? `Routes: ${finding.routes.join(", ")}` : "",
    finding.remedy,
  ];
  const message = lines.filter(Boolean).map((line) => escaped(line, /%/g));
  return `::${level} ${properties.join(",")}::${message.join("%0A")}`;
}

/** In GitHub Actions: an annotation for each finding, and the report as the job's summary. */
export async function tellGitHub(
  report: Report,
  { leaks }: GateResult,
  gateLines: readonly string[],
): Promise<void> {
  const { GITHUB_ACTIONS, GITHUB_STEP_SUMMARY } = process.env;
  if (GITHUB_ACTIONS !== "true") return;
  for (const finding of report.findings.filter(({ bound }) => !bound)) {
    const leak = leaks.find((each) => each.finding === finding);
    console.log(annotation(leak ? (fails(leak) ? "error" : "notice") : "warning", finding));
  }
  if (!GITHUB_STEP_SUMMARY) return;
  const markdown = reportToMarkdown({ ...report, findings: report.findings.slice(0, MOST_SUMMARY_FINDINGS) });
  const gate = gateLines.map((line) => `- ${sentence(line)}\n`).join("");
  await appendFile(GITHUB_STEP_SUMMARY, `${gate && `## Keyhole's gate\n\n${gate}\n`}${markdown}\n`).catch(
    (thrown) => {
      throw fileError("Cannot write the job summary", thrown);
    },
  );
}
