// `keyhole check` beside fuite: `npm run bench:hunt`, or some cases: `npm run bench:hunt -- vue-deps rows scaling`.
// `--runs N` takes the median of N runs, and `--no-fuite` times Keyhole alone.
import { parseArgs } from "node:util";
import { LEAK_CASES, type LeakCase, leakCaseUrl } from "../e2e/support/leak-cases.ts";
import { startServer, type TestServer } from "../e2e/support/server.ts";
import { median, printHeader, printRow } from "./figures.ts";
import { installFuite, type Outcome, runKeyhole, type Tool } from "./hunt-tools.ts";

const ROWS = 300_000;
const SCALED_ROWS = [75_000, 150_000, 300_000, 600_000, 1_200_000];
const CASES = [...LEAK_CASES, "rows", "scaling"];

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
    verdict: [...new Set(each.map(({ verdict }) => verdict))].join(" / "),
  }));
}

const inSeconds = ({ seconds }: Outcome): string => `${seconds.toFixed(1)} s`;

async function compare(server: TestServer, names: string[]): Promise<void> {
  const fuite = flags["no-fuite"] ? null : await installFuite();
  try {
    printHeader(
      "Page",
      "keyhole check",
      "First finding",
      ...(fuite ? ["fuite", "Its verdict", "Speed-up"] : []),
    );
    for (const name of names) {
      const url = name === "rows" ? rowsUrl(server, ROWS) : leakCaseUrl(server, name as LeakCase, "leaky");
      const [ours, theirs] = (await measure(fuite ? [runKeyhole, fuite.run] : [runKeyhole], url)) as [
        Outcome,
        Outcome?,
      ];
      const beside = theirs
        ? [inSeconds(theirs), theirs.verdict, `${(theirs.seconds / ours.seconds).toFixed(1)}x`]
        : [];
      printRow(
        name === "rows" ? `${ROWS.toLocaleString("en-US")} rows` : name,
        inSeconds(ours),
        ours.verdict,
        ...beside,
      );
    }
  } finally {
    await fuite?.remove();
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
  const compared = chosen.filter((name) => name !== "scaling");
  if (compared.length > 0) await compare(server, compared);
  if (chosen.includes("scaling")) await scale(server);
} finally {
  await server.close();
}
