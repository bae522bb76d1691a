import { launchBrowser } from "../cli/browser/launch.ts";
import { DEFAULT_CYCLES, WARM_UP } from "../core/hunt/limits.ts";
import type { Tool } from "./hunt-tools.ts";

/** What no tool can go below: launching a browser, loading the page, and the fewest cycles of a default hunt. */
export const runFloor: Tool = async (url) => {
  const startedAt = performance.now();
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.goto(url);
    await page.evaluate("ready.then(() => {})");
    for (let cycle = 0; cycle < WARM_UP.least + DEFAULT_CYCLES; cycle++) await page.evaluate("step()");
  } finally {
    await browser.close();
  }
  return { seconds: (performance.now() - startedAt) / 1000, verdict: "", reported: [] };
};
