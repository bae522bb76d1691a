import { setTimeout as pause } from "node:timers/promises";
import type { TestServer } from "../e2e/support/server.ts";
import type { Tab } from "./plain-browser.ts";

/** The browser and DevTools go on working for a moment after a load. */
export const SETTLING_MS = 300;
/** Nested as in an app. DevTools is told of every change to the levels that Elements has unfolded. */
export const APP_SHELL = "<body><div><main><section></section></main></div>";

/** A module of bench/pages/, or after `#` a workload of collections.js. */
export const WORKLOADS = [
  { source: "vue", title: "Vue", target: "1.05x, 1.15x open" },
  { source: "preact", title: "Preact", target: "1.05x, 1.15x open" },
  { source: "lit", title: "Lit", target: "1.05x, 1.15x open" },
  { source: "vue-components", title: "Vue, a component a row", target: "1.05x, 1.15x open" },
  { source: "lit-elements", title: "Lit, a custom element a row", target: "1.05x, 1.15x open" },
  { source: "#setAndGet", title: "2 million `set` and `get`, 65,536 keys", target: "1.3x" },
  { source: "#setNewKeys", title: "2 million `set` and `get`, all new keys", target: "1.3x" },
  { source: "#construct", title: "200,000 `new Map()`", target: "2.5x" },
  { source: "#setFromArray", title: "20,000 `new Set(array)` of 100 items", target: "2x" },
  { source: "#weakSet", title: "200,000 `WeakMap.set` of new keys", target: "1.5x" },
  { source: "#read", title: "`get`, `has` and iteration, 2 million each", target: "1.0x" },
].filter(({ source }) => process.env.ONLY?.split(",").includes(source) ?? true);

/** Where a workload runs. `prelude` is markup that goes before its script. */
export interface Stage {
  tab: Tab;
  server: TestServer;
  prelude?: string;
}

function isRendering(source: string): boolean {
  return !source.startsWith("#");
}

export const RENDERING = WORKLOADS.filter(({ source }) => isRendering(source));

/** A short workload needs more of them to even out the machine's noise. */
export function roundsFor(source: string): number {
  return Number(process.env.ROUNDS ?? (isRendering(source) ? 15 : 41));
}

export async function scriptOf(source: string, server: TestServer): Promise<string> {
  return isRendering(source)
    ? server.bundle(`bench/pages/${source}.js`)
    : `/bench/pages/collections.js${source}`;
}

/** Loads a workload's page, and calls `measure` once all is quiet. */
export async function withPage<Result>(
  { tab, server, prelude = "" }: Stage,
  script: string,
  measure: () => Promise<Result>,
): Promise<Result> {
  await tab.goto(server.page(`${APP_SHELL}${prelude}<script src="${script}"></script>`));
  await tab.collectGarbage();
  await pause(SETTLING_MS);
  const result = await measure();
  // Leaves nothing for the engine or the panel to work on while the next page runs.
  await tab.goto(server.page(""));
  await tab.collectGarbage();
  return result;
}
