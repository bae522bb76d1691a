import { gzipSync } from "node:zlib";
import { readProbe } from "../cli/check/probe-script.ts";
import { startServer } from "../e2e/support/server.ts";
import { median, milliseconds, printHeader, printRow } from "./figures.ts";
import { startPlainBrowser } from "./plain-browser.ts";

const LOADS = 41;
/** The probe runs between the response and the first script, so it shows as a longer gap there. */
const PAGE = `<script>window.gap = performance.now() - performance.getEntriesByType("navigation")[0].responseStart</script>`;

export async function measureStartUp(): Promise<void> {
  const [browser, bare, tracked] = await Promise.all([startPlainBrowser(), startServer(), startServer()]);
  await browser.track(tracked.origin);
  const page = await browser.newTab();
  const gapOn = async (url: string): Promise<number> => {
    await page.goto(url);
    return (await page.evaluate("gap")) as number;
  };
  const delays: number[] = [];
  for (let load = 0; load < LOADS; load++) {
    delays.push((await gapOn(tracked.page(PAGE))) - (await gapOn(bare.page(PAGE))));
  }
  printHeader("Probe", "Measured", "Target");
  printRow("Gzipped", `${(gzipSync(await readProbe()).length / 1000).toFixed(1)} KB`, "25 KB");
  printRow("Delay to the page's first script", milliseconds(median(delays)), "3 ms");
  await Promise.all([browser.close(), bare.close(), tracked.close()]);
}
