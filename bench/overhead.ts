import { setTimeout as pause } from "node:timers/promises";
import { startServer, type TestServer } from "../e2e/support/server.ts";
import { median, milliseconds, printHeader, printRow } from "./figures.ts";
import { startPlainBrowser, type Tab } from "./plain-browser.ts";

const ROUNDS = Number(process.env.ROUNDS ?? 11);
/** It takes seconds a run, and needs no precision. */
const BASELINE_ROUNDS = 3;
/** The browser and DevTools go on working for a moment after a load. */
const SETTLING_MS = 300;
/** Nested as in an app. DevTools is told of every change to the levels that Elements has unfolded. */
const APP_SHELL = "<body><div><main><section></section></main></div>";

/** A module of bench/pages/, or after `#` a workload of collections.js. */
const WORKLOADS = [
  { source: "vue", title: "Vue, 1,000 rows replaced 20 times", target: "1.05x, 1.15x open" },
  { source: "vue-components", title: "Vue, the same, a component a row", target: "1.05x, 1.15x open" },
  { source: "preact", title: "Preact, the same", target: "1.05x, 1.15x open" },
  { source: "lit", title: "Lit, the same, a custom element a row", target: "1.05x, 1.15x open" },
  { source: "#setAndGet", title: "2 million `set` and `get`, 65,536 keys", target: "1.3x" },
  { source: "#setNewKeys", title: "2 million `set` and `get`, all new keys", target: "1.3x" },
  { source: "#construct", title: "200,000 `new Map()`", target: "2.5x" },
  { source: "#setFromArray", title: "20,000 `new Set(array)` of 100 items", target: "2x" },
  { source: "#weakSet", title: "200,000 `WeakMap.set` of new keys", target: "1.5x" },
  { source: "#read", title: "`get`, `has` and iteration, 2 million each", target: "1.0x" },
].filter(({ source }) => process.env.ONLY?.split(",").includes(source) ?? true);

interface Variant {
  title: string;
  tab: Tab;
  server: TestServer;
  rounds?: number;
  prelude?: string;
}

async function timeOnce(
  { tab, server, prelude = "" }: Variant,
  script: string,
  hash: string,
): Promise<number> {
  await tab.goto(server.page(`${APP_SHELL}${prelude}<script src="${script}"></script>`) + hash);
  await tab.collectGarbage();
  await pause(SETTLING_MS);
  const time = await tab.evaluate(
    "(async (start) => (await work(), performance.now() - start))(performance.now())",
  );
  // Leaves nothing for the engine or the panel to work on while the next variant runs.
  await tab.goto(server.page(""));
  await tab.collectGarbage();
  return time as number;
}

export async function measureOverhead(): Promise<void> {
  const [browser, bare, tracked] = await Promise.all([startPlainBrowser(), startServer(), startServer()]);
  await browser.track(tracked.origin);
  // Both origins are one site, so the variants that share a tab share a process too, and its luck.
  const [tab, inspected] = [await browser.newTab(), await browser.newTab()];
  await inspected.goto(tracked.page(""));
  await inspected.showPanel();
  const variants: Variant[] = [
    { title: "Bare page", tab, server: bare },
    { title: "Panel closed", tab, server: tracked },
    { title: "Panel open", tab: inspected, server: tracked },
    { title: "DevTools alone", tab: inspected, server: bare },
    {
      title: "Wrap everything",
      tab: await browser.newTab(),
      server: bare,
      rounds: BASELINE_ROUNDS,
      prelude: '<script src="/bench/pages/wrap-everything.js"></script>',
    },
  ];

  printHeader("Work", ...variants.map(({ title }) => title), "Target");
  for (const { source, title, target } of WORKLOADS) {
    const hash = source.startsWith("#") ? source : "";
    const script = hash ? "/bench/pages/collections.js" : await bare.bundle(`bench/pages/${source}.js`);
    const runs = variants.map((variant) => ({ variant, times: [] as number[] }));
    for (let round = 0; round < ROUNDS; round++) {
      for (const { variant, times } of round % 2 ? runs.toReversed() : runs) {
        if (round < (variant.rounds ?? ROUNDS)) times.push(await timeOnce(variant, script, hash));
      }
    }
    const [bareTimes = [], ...others] = runs.map(({ times }) => times);
    // Each time is set against the bare page's of the same round, which cancels the machine's drift.
    const ratios = others.map((times) => median(times.map((time, round) => time / (bareTimes[round] ?? 0))));
    printRow(
      title,
      milliseconds(median(bareTimes)),
      ...ratios.map((ratio) => `${ratio.toFixed(2)}x`),
      target,
    );
  }
  await Promise.all([browser.close(), bare.close(), tracked.close()]);
}
