import { startServer } from "../e2e/support/server.ts";
import { assertProbeRuns, GARBAGE_COLLECTOR, PAGE, sampleByFile, serveMappedProbe } from "./cpu-profile.ts";
import { printHeader, printRow } from "./figures.ts";
import { startPlainBrowser } from "./plain-browser.ts";
import { timeWork } from "./timing.ts";
import { RENDERING, scriptOf, withPage } from "./workloads.ts";

const ROUNDS = 5;

/** A file belongs to the first part that matches it. */
const PARTS: [title: string, files: RegExp][] = [
  ["Noting each Proxy", /^values\/proxies/],
  ["Stacks", /^base\/stacks/],
  ["Components and bindings", /^directives\//],
  ["Wrappers, with the native `set` and `add`", /^collections\/wrappers/],
  ["Other recording", /\.ts$/],
];

type Samples = Map<string, number>;

function partOf(file: string): string {
  return PARTS.find(([, files]) => files.test(file))?.[0] ?? file;
}

function share(samples: Samples, part: string): string {
  return `${((100 * (samples.get(part) ?? 0)) / (samples.get(PAGE) ?? 0)).toFixed(1)}%`;
}

/** Where the probe's time goes while a page renders, as shares of the page's own time. */
export async function measureProfile(): Promise<void> {
  const [browser, server] = await Promise.all([startPlainBrowser(), startServer()]);
  const [tab, probe] = await Promise.all([browser.newTab(), serveMappedProbe(server)]);
  const titles = PARTS.map(([title]) => title);
  printHeader("Work", ...titles, "Garbage collection (bare page)");
  for (const { source, title } of RENDERING) {
    const script = await scriptOf(source, server);
    const addRun = async (sums: Samples, prelude: string): Promise<void> => {
      const samples = await withPage({ tab, server, prelude }, script, async () => {
        if (prelude) await assertProbeRuns(tab);
        return sampleByFile(tab, probe, () => timeWork(tab));
      });
      for (const [file, count] of samples) sums.set(partOf(file), (sums.get(partOf(file)) ?? 0) + count);
    };
    const [bare, probed]: [Samples, Samples] = [new Map(), new Map()];
    for (let round = 0; round < ROUNDS; round++) {
      await addRun(bare, "");
      await addRun(probed, `<script src="${probe.url}"></script>`);
    }
    const collecting = `${share(probed, GARBAGE_COLLECTOR)} (${share(bare, GARBAGE_COLLECTOR)})`;
    printRow(title, ...titles.map((part) => share(probed, part)), collecting);
  }
  await Promise.all([browser.close(), server.close()]);
}
