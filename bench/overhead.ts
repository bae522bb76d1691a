import type { Page } from "playwright-core";
import { startExtension } from "../e2e/support/devtools.ts";
import { startServer, type TestServer } from "../e2e/support/server.ts";
import { median, milliseconds, printHeader, printRow } from "./figures.ts";

const ROUNDS = Number(process.env.ROUNDS ?? 15);
/** It takes seconds a run, and needs no precision. */
const BASELINE_ROUNDS = 3;

/** A module of bench/pages/, or after `#` a workload of collections.js. */
const WORKLOADS = [
  { source: "vue", title: "Vue, 1,000 rows replaced 20 times", target: "1.05x, 1.15x open" },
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
  page: Page;
  server: TestServer;
  rounds: number;
  prelude?: string;
}

async function timeOnce(
  { page, server, prelude = "" }: Variant,
  script: string,
  hash: string,
): Promise<number> {
  await page.goto(server.page(`<body>${prelude}<script src="${script}"></script>`) + hash);
  const cdp = await page.context().newCDPSession(page);
  await cdp.send("HeapProfiler.collectGarbage");
  const { result } = await cdp.send("Runtime.evaluate", {
    expression: "(async (start) => (await work(), performance.now() - start))(performance.now())",
    awaitPromise: true,
  });
  if (typeof result.value !== "number") throw new Error(`The workload failed: ${result.description}`);
  // Leaves nothing for the engine or the panel to work on while the next variant runs.
  await page.goto(server.page(""));
  await cdp.send("HeapProfiler.collectGarbage");
  await cdp.detach();
  return result.value;
}

export async function measureOverhead(): Promise<void> {
  const [browser, bare, tracked] = await Promise.all([startExtension(), startServer(), startServer()]);
  const newPage = (): Promise<Page> => browser.context.newPage();
  const withDevTools = await browser.inspect(bare.page(""), { tracked: false });
  const withPanel = await browser.inspect(tracked.page(""));
  const variants: Variant[] = [
    { title: "Bare page", page: await newPage(), server: bare, rounds: ROUNDS },
    { title: "Panel closed", page: await newPage(), server: tracked, rounds: ROUNDS },
    { title: "Panel open", page: withPanel.page, server: tracked, rounds: ROUNDS },
    { title: "DevTools alone", page: withDevTools.page, server: bare, rounds: ROUNDS },
    {
      title: "Wrap everything",
      page: await newPage(),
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
        if (round < variant.rounds) times.push(await timeOnce(variant, script, hash));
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
