// `keyhole check` beside fuite: `npm run bench:hunt`, or some cases: `npm run bench:hunt -- vue-deps large panel profile rows scaling`.
// `--runs N` takes the median of N runs, and `--no-fuite` times Keyhole alone.
import { parseArgs } from "node:util";
import { startExtension } from "../e2e/support/devtools.ts";
import { LEAK_CASES, type LeakCase, leakCaseUrl } from "../e2e/support/leak-cases.ts";
import { startServer, type TestServer } from "../e2e/support/server.ts";
import { median, printHeader, printRow } from "./figures.ts";
import { runFloor } from "./hunt-floor.ts";
import { huntInPanel } from "./hunt-in-panel.ts";
import { PARTS, profileHunt } from "./hunt-profile.ts";
import { installFuite, type Outcome, runKeyhole, type Tool } from "./hunt-tools.ts";
import { serveApps } from "./scoreboard/serve-apps.ts";

const ROWS = 300_000;
const SCALED_ROWS = [75_000, 150_000, 300_000, 600_000, 1_200_000, 2_400_000, 4_800_000];
const LARGE_APPS = ["swagger", "monaco", "aggrid"];
const CASES = [...LEAK_CASES, "large", "panel", "profile", "rows", "scaling"];

const { values: flags, positionals: asked } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "1" }, "no-fuite": { type: "boolean" } },
});
const runs = Number(flags.runs);
if (asked.some((name) => !CASES.includes(name)) || !Number.isInteger(runs) || runs < 1) {
  console.error(`Choose from: ${CASES.join(", ")}. --runs takes a whole number.`);
  process.exit(2);
}
const chosen = asked.length > 0 ? asked : CASES;

function rowsUrl(server: TestServer, rows: number): string {
  return server.page(`<script>
    window.rows = Array.from({ length: ${rows} }, (_, id) => ({ id, name: "Row " + id, tags: [] }));
    const visits = new Map();
    window.ready = Promise.resolve();
    window.step = () => void visits.set({}, Date.now());
  </script>`);
}

/** The tools take turns, so that a change in the machine's load falls on both. */
async function measure(tools: Tool[], url: string): Promise<Outcome[]> {
  const outcomes = tools.map((): Outcome[] => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, tool] of tools.entries()) outcomes[index]?.push(await tool(url));
  }
  return outcomes.map((each) => ({
    seconds: median(each.map(({ seconds }) => seconds)),
    reported: each[0]?.reported ?? null,
    verdict: [...new Set(each.map(({ verdict }) => verdict))].join(" / "),
  }));
}

const inSeconds = ({ seconds }: Outcome): string => `${seconds.toFixed(1)} s`;

async function compare(server: TestServer, names: string[]): Promise<void> {
  const fuite = flags["no-fuite"] ? null : await installFuite();
  try {
    printHeader(
      "Page",
      "Floor",
      "keyhole check",
      "First finding",
      ...(fuite ? ["fuite", "Its verdict", "Speed-up"] : []),
    );
    for (const name of names) {
      const url = name === "rows" ? rowsUrl(server, ROWS) : leakCaseUrl(server, name as LeakCase, "leaky");
      const [floor, ours, theirs] = (await measure(
        [runFloor, runKeyhole, ...(fuite ? [fuite.run] : [])],
        url,
      )) as [Outcome, Outcome, Outcome?];
      const beside = theirs
        ? [inSeconds(theirs), theirs.verdict, `${(theirs.seconds / ours.seconds).toFixed(1)}x`]
        : [];
      printRow(
        name === "rows" ? `${ROWS.toLocaleString("en-US")} rows` : name,
        inSeconds(floor),
        inSeconds(ours),
        ours.verdict,
        ...beside,
      );
    }
  } finally {
    await fuite?.remove();
  }
}

/** Each with its planted leak and without, beside the floor: launching, loading and running the cycles with no tool. */
async function compareLarge(): Promise<void> {
  const apps = await serveApps();
  const fuite = flags["no-fuite"] ? null : await installFuite();
  const speedUps: number[] = [];
  try {
    printHeader(
      "Application",
      "Floor",
      "keyhole check",
      "First finding",
      "Without the leak",
      ...(fuite ? ["fuite", "Speed-up"] : []),
    );
    for (const name of LARGE_APPS) {
      const [leaky, clean] = [await apps.urlOf(name, "leaky"), await apps.urlOf(name, "fixed")];
      const tools: Tool[] = [runFloor, runKeyhole, () => runKeyhole(clean), ...(fuite ? [fuite.run] : [])];
      const [floor, ours, oursClean, theirs] = (await measure(tools, leaky)) as [
        Outcome,
        Outcome,
        Outcome,
        Outcome?,
      ];
      if (theirs) speedUps.push(theirs.seconds / ours.seconds);
      const beside = theirs ? [inSeconds(theirs), `${speedUps.at(-1)?.toFixed(1)}x`] : [];
      printRow(name, inSeconds(floor), inSeconds(ours), ours.verdict, inSeconds(oursClean), ...beside);
    }
    const product = speedUps.reduce((all, each) => all * each, 1);
    if (fuite) console.log(`\nGeometric mean: ${(product ** (1 / speedUps.length)).toFixed(1)}x`);
  } finally {
    await Promise.all([apps.close(), fuite?.remove()]);
  }
}

async function huntLargeInPanel(): Promise<void> {
  const [apps, browser] = await Promise.all([serveApps(), startExtension()]);
  try {
    printHeader("Application", "In the panel", "First finding");
    for (const name of LARGE_APPS) {
      const [outcome] = (await measure([huntInPanel(browser)], await apps.urlOf(name, "leaky"))) as [Outcome];
      printRow(name, inSeconds(outcome), outcome.verdict);
    }
  } finally {
    await Promise.all([apps.close(), browser.close()]);
  }
}

async function profileLarge(server: TestServer): Promise<void> {
  const apps = await serveApps();
  try {
    printHeader("Application", ...PARTS);
    for (const name of [...LARGE_APPS, "rows"]) {
      const url = name === "rows" ? rowsUrl(server, ROWS) : await apps.urlOf(name, "leaky");
      const profiles: number[][] = [];
      while (profiles.length < runs) profiles.push(await profileHunt(url));
      printRow(name, ...PARTS.map((_, part) => median(profiles.map((each) => each[part] ?? 0)).toFixed(1)));
    }
  } finally {
    await apps.close();
  }
}

async function scale(server: TestServer): Promise<void> {
  printHeader("Rows", "keyhole check", "First finding", "For each 100,000 rows");
  for (const rows of SCALED_ROWS) {
    const [outcome] = (await measure([runKeyhole], rowsUrl(server, rows))) as [Outcome];
    const rate = `${((outcome.seconds * 100_000) / rows).toFixed(2)} s`;
    printRow(rows.toLocaleString("en-US"), inSeconds(outcome), outcome.verdict, rate);
  }
}

const server = await startServer();
try {
  const compared = chosen.filter((name) => !["large", "panel", "profile", "scaling"].includes(name));
  if (compared.length > 0) await compare(server, compared);
  if (chosen.includes("large")) await compareLarge();
  if (chosen.includes("panel")) await huntLargeInPanel();
  if (chosen.includes("profile")) await profileLarge(server);
  if (chosen.includes("scaling")) await scale(server);
} finally {
  await server.close();
}
