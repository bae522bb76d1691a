import { startServer } from "../e2e/support/server.ts";
import { median, milliseconds, printHeader, printRow } from "./figures.ts";
import { startPlainBrowser } from "./plain-browser.ts";
import { describeRatio, type Timing, timeWork } from "./timing.ts";
import { roundsFor, type Stage, scriptOf, WORKLOADS, withPage } from "./workloads.ts";

/** It takes seconds a run, and needs no precision. */
const BASELINE_ROUNDS = 3;

interface Variant extends Stage {
  title: string;
  rounds?: number;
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
    const script = await scriptOf(source, bare);
    const runs = variants.map((variant) => ({ variant, timings: [] as Timing[] }));
    for (let round = 0; round < roundsFor(source); round++) {
      for (const { variant, timings } of round % 2 ? runs.toReversed() : runs) {
        if (round >= (variant.rounds ?? Number.POSITIVE_INFINITY)) continue;
        timings.push(await withPage(variant, script, () => timeWork(variant.tab)));
      }
    }
    const [ofBare = [], ...others] = runs.map(({ timings }) => timings);
    const bareTime = milliseconds(median(ofBare.map(({ total }) => total)));
    printRow(title, bareTime, ...others.map((timings) => describeRatio(timings, ofBare)), target);
  }
  await Promise.all([browser.close(), bare.close(), tracked.close()]);
}
