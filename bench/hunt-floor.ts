import { openUnattended } from "../cli/browser/unattended.ts";
import { PageLink } from "../cli/check/page-link.ts";
import { DEFAULT_CYCLES, DEFAULT_TIMEOUT_MS, WARM_UP } from "../core/hunt/limits.ts";
import type { Tool } from "./hunt-tools.ts";

/** What no tool can go below: launching a browser, loading the page, and the fewest cycles of a default hunt. */
export const runFloor: Tool = async (url) => {
  const startedAt = performance.now();
  const { tab, close } = await openUnattended({ sandbox: false }, console.error);
  try {
    await tab.goto(url, DEFAULT_TIMEOUT_MS);
    const link = await PageLink.open(tab, DEFAULT_TIMEOUT_MS);
    await link.evaluate("ready.then(() => {})", true);
    for (let cycle = 0; cycle < WARM_UP.least + DEFAULT_CYCLES; cycle++) await link.evaluate("step()", true);
  } finally {
    await close();
  }
  return { seconds: (performance.now() - startedAt) / 1000, verdict: "", reported: [] };
};
