import { readFile } from "node:fs/promises";
import { builtFile } from "../browser/built-files.ts";

/** A page or context of any Playwright. Its own classes differ, as types, from one version to the next. */
export interface AnyScriptTarget {
  addInitScript(script: { content: string }): Promise<unknown>;
}

export interface AnyPage extends AnyScriptTarget {
  context(): object;
  isClosed(): boolean;
}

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
export async function installProbe(target: AnyScriptTarget): Promise<void> {
  await target.addInitScript({ content: await readProbe() });
}
