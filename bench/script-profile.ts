import { startServer } from "../e2e/support/server.ts";
import { assertProbeRuns, GARBAGE_COLLECTOR, PAGE, sampleByFile, serveMappedProbe } from "./cpu-profile.ts";
import { printHeader, printRow } from "./figures.ts";
import { startPlainBrowser } from "./plain-browser.ts";
import { eachScriptWorkload } from "./script-workloads.ts";

const LISTED_FILES = 8;

/** Where the probe's time goes in the workloads of `script-time.ts`, as shares of the page's own time. */
export async function measureScriptProfile(): Promise<void> {
  const [browser, server] = await Promise.all([startPlainBrowser(), startServer()]);
  const probe = await serveMappedProbe(server);
  const source = `${await (await fetch(probe.url)).text()}\n//# sourceURL=${probe.url}`;
  printHeader("Work", "Garbage collection", "The probe, with the native calls that it wraps", "By file");
  await eachScriptWorkload(server, async ({ phases }) => {
    const sums = phases.map(() => new Map<string, number>());
    for (let round = 0; round < Number(process.env.ROUNDS ?? 3); round++) {
      const tab = await browser.newTab();
      await tab.goto(server.page(""));
      await tab.whileAttached(async (send) => {
        await send("Page.enable");
        await send("Page.addScriptToEvaluateOnNewDocument", { source });
        for (const [place, { prepare, run }] of phases.entries()) {
          await prepare?.(tab);
          const sum = sums[place] as Map<string, number>;
          for (const [file, count] of await sampleByFile(tab, probe, () => run(tab)))
            sum.set(file, (sum.get(file) ?? 0) + count);
        }
      });
      await assertProbeRuns(tab);
      await tab.close();
    }
    sums.forEach((sum, place) => {
      const share = (count = 0): string => `${((100 * count) / (sum.get(PAGE) ?? 0)).toFixed(1)}%`;
      const files = [...sum].filter(([file]) => file.endsWith(".ts")).sort((a, b) => b[1] - a[1]);
      const byFile = files.slice(0, LISTED_FILES).map(([file, count]) => `${file} ${share(count)}`);
      const total = files.reduce((all, [, count]) => all + count, 0);
      printRow(
        phases[place]?.title ?? "",
        share(sum.get(GARBAGE_COLLECTOR)),
        share(total),
        byFile.join(", "),
      );
    });
  });
  await Promise.all([browser.close(), server.close()]);
}
