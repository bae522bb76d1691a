// Keyhole and fuite on every real leak: `npm run scoreboard`, or some: `npm run scoreboard -- sonner monaco`.
// `--no-fuite` scores Keyhole alone. What the tools reported is kept in dist/outcomes.json, beside this file.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { LEAK_CASES, type LeakCase, leakCaseUrl } from "../../e2e/support/leak-cases.ts";
import { startServer } from "../../e2e/support/server.ts";
import { printHeader, printRow } from "../figures.ts";
import { installFuite, type Outcome, runKeyhole, type Tool } from "../hunt-tools.ts";
import type { Variant } from "./build-apps.ts";
import { CASES, type Case } from "./cases.ts";
import { type Score, scoreOf } from "./score.ts";
import { serveApps } from "./serve-apps.ts";

const MARKS = { noticed: "Noticed", rankedFirst: "First", line: "Line", twinClean: "Twin clean" } as const;
const marks = Object.keys(MARKS) as (keyof typeof MARKS)[];

const { values: flags, positionals: asked } = parseArgs({
  allowPositionals: true,
  options: { "no-fuite": { type: "boolean" } },
});
const names = CASES.map(({ name }) => name);
if (asked.some((name) => !names.includes(name))) {
  console.error(`Choose from: ${names.join(", ")}.`);
  process.exit(2);
}
const chosen = CASES.filter(({ name }) => asked.length === 0 || asked.includes(name));

function cellsOf(score: Score): string[] {
  return [...marks.map((mark) => (score[mark] ? "yes" : "no")), score.seconds.toFixed(1)];
}

function totalsOf(scores: Score[]): string[] {
  const seconds = scores.reduce((sum, score) => sum + score.seconds, 0);
  return [...marks.map((mark) => `${scores.filter((score) => score[mark]).length}`), seconds.toFixed(0)];
}

/** One column a mark, with the tools side by side in it. */
function printScores(title: string, cellsByTool: string[][]): void {
  const [first = []] = cellsByTool;
  printRow(title, ...first.map((_, column) => cellsByTool.map((cells) => cells[column]).join(" / ")));
}

const [pages, apps] = await Promise.all([startServer(), serveApps()]);

async function urlOf({ name }: Case, variant: Variant): Promise<string> {
  const isPage = LEAK_CASES.includes(name as LeakCase);
  return isPage ? leakCaseUrl(pages, name as LeakCase, variant) : apps.urlOf(name, variant);
}

const fuite = flags["no-fuite"] ? null : await installFuite();
const outcomes: { name: string; tool: string; leaky: Outcome; twin: Outcome }[] = [];
try {
  const tools: Tool[] = fuite ? [runKeyhole, fuite.run] : [runKeyhole];
  const scores = tools.map((): Score[] => []);
  printHeader(fuite ? "Case (Keyhole / fuite)" : "Case", ...Object.values(MARKS), "Seconds");
  for (const each of chosen) {
    const [leaky, twin] = [await urlOf(each, "leaky"), await urlOf(each, "fixed")];
    for (const [index, tool] of tools.entries()) {
      const ofTool = { leaky: await tool(leaky), twin: await tool(twin) };
      outcomes.push({ name: each.name, tool: index === 0 ? "Keyhole" : "fuite", ...ofTool });
      scores[index]?.push(scoreOf(each, ofTool.leaky, ofTool.twin));
    }
    printScores(
      each.name,
      scores.map((ofTool) => cellsOf(ofTool.at(-1) as Score)),
    );
  }
  printScores(`All ${chosen.length}`, scores.map(totalsOf));
} finally {
  writeFileSync(join(import.meta.dirname, "dist/outcomes.json"), JSON.stringify(outcomes, null, 2));
  await Promise.all([pages.close(), apps.close(), fuite?.remove()]);
}
