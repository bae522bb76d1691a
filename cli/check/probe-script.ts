import { readFile } from "node:fs/promises";
import type { BrowserContext, Page } from "playwright-core";
import { builtFile } from "../browser/built-files.ts";

export function readProbe(): Promise<string> {
  return readFile(builtFile("probe.js"), "utf8");
}

export function readReader(): Promise<string> {
  return readFile(builtFile("reader.js"), "utf8");
}

/**
 * Starts the probe before the first script of every document that is opened from now on. A hunt works without
 * it, but then knows neither where earlier collections were created nor the directives that were defined.
 */
export async function installProbe(target: Page | BrowserContext): Promise<void> {
  await target.addInitScript({ content: await readProbe() });
}
