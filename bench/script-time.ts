import { startServer } from "../e2e/support/server.ts";
import { median, milliseconds, printHeader, printRow } from "./figures.ts";
import { type PlainBrowser, startPlainBrowser, type Tab } from "./plain-browser.ts";
import { eachScriptWorkload, type Phase } from "./script-workloads.ts";
import { describeRatios } from "./timing.ts";

interface Cost {
  /** For how long the page's main thread ran. */
  processor: number;
  clock: number;
}

/** The Performance domain runs no script and takes no stack. It counts the thread's time from its start. */
function costOf(tab: Tab, run: Phase["run"]): Promise<Cost> {
  return tab.whileAttached(async (send) => {
    await send("Performance.enable");
    const clock = (await run(tab)) as number;
    const { metrics } = await send<{ metrics: { name: string; value: number }[] }>("Performance.getMetrics");
    return {
      clock,
      processor: 1000 * (metrics.find(({ name }) => name === "ThreadTime")?.value ?? Number.NaN),
    };
  });
}

/** A new tab has a new process. The blank page, of the same site, starts it up. */
async function costsInNewTab(browser: PlainBrowser, blank: string, phases: Phase[]): Promise<Cost[]> {
  const tab = await browser.newTab();
  await tab.goto(blank);
  const costs: Cost[] = [];
  for (const { prepare, run } of phases) {
    await prepare?.(tab);
    costs.push(await costOf(tab, run));
  }
  await tab.close();
  return costs;
}

/** What the probe adds to a fresh page's own work, with the panel closed and nothing corrected for. */
export async function measureScriptTime(): Promise<void> {
  const [bare, tracked, server, elsewhere] = await Promise.all([
    startPlainBrowser(),
    startPlainBrowser(),
    startServer(),
    startServer(),
  ]);
  const blank = elsewhere.page("");
  printHeader("Work", "Bare page, processor", "Processor time", "Bare page, clock", "By the clock", "Target");
  await eachScriptWorkload(server, async ({ origin, phases, rounds }) => {
    await tracked.track(origin);
    const variants = [bare, tracked].map((browser) => ({ browser, runs: [] as Cost[][] }));
    for (let round = 0; round < Number(process.env.ROUNDS ?? rounds); round++) {
      for (const { browser, runs } of round % 2 ? variants.toReversed() : variants) {
        runs.push(await costsInNewTab(browser, blank, phases));
      }
    }
    phases.forEach(({ title, target }, phase) => {
      const cells = (["processor", "clock"] as const).flatMap((measure) => {
        const [ofBare = [], ofTracked = []] = variants.map(({ runs }) =>
          runs.map((costs) => costs[phase]?.[measure] ?? Number.NaN),
        );
        return [
          milliseconds(median(ofBare)),
          describeRatios(ofTracked.map((time, round) => time / (ofBare[round] as number))),
        ];
      });
      printRow(title, ...cells, target);
    });
  });
  await Promise.all([bare.close(), tracked.close(), server.close(), elsewhere.close()]);
}
