// What watching components costs a list with one for each row, with the panel closed: `npm run bench:components`.
import { setTimeout as pause } from "node:timers/promises";
import { startServer, type TestServer } from "../e2e/support/server.ts";
import { marginOfMedian, median, milliseconds, printHeader, printRow } from "./figures.ts";
import { startPlainBrowser, type Tab } from "./plain-browser.ts";

const ROUNDS = Number(process.env.ROUNDS ?? 15);
const SETTLING_MS = 200;

/** A module of bench/components/, and after `#` its variant. */
const WORKLOADS = [
  { source: "react", title: "React, rows replaced" },
  { source: "react#effect", title: "React, rows with an effect replaced" },
  { source: "react#alter", title: "React, rows rendered again" },
  { source: "angular", title: "Angular, rows replaced" },
  { source: "vue", title: "Vue, rows replaced" },
].filter(({ source }) => process.env.ONLY?.split(",").includes(source) ?? true);

/** The main thread's processor time on a fresh page. The list is hidden, so none of it goes to layout. */
async function timeOn(tab: Tab, server: TestServer, script: string, variant: string): Promise<number> {
  await tab.goto(
    `${server.page(`<body><section hidden></section><script src="${script}"></script>`)}#${variant}`,
  );
  await tab.evaluate("window.ready");
  await tab.collectGarbage();
  await pause(SETTLING_MS);
  return tab.whileAttached(async (send) => {
    await send("Performance.enable");
    const threadTime = async (): Promise<number> => {
      const { metrics } = await send<{ metrics: { name: string; value: number }[] }>(
        "Performance.getMetrics",
      );
      return 1_000 * (metrics.find(({ name }) => name === "ThreadTime")?.value ?? Number.NaN);
    };
    const start = await threadTime();
    await tab.evaluate("work()");
    return (await threadTime()) - start;
  });
}

const [browser, bare, tracked] = await Promise.all([startPlainBrowser(), startServer(), startServer()]);
await browser.track(tracked.origin);
const tab = await browser.newTab();
printHeader("Work", "Bare page", "Panel closed");
for (const { source, title } of WORKLOADS) {
  const [file, variant = ""] = source.split("#");
  const script = await bare.bundle(`bench/components/${file}.js`, { define: { ngDevMode: "false" } });
  const [ofBare, ratios]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    const times = new Map<TestServer, number>();
    for (const server of round % 2 ? [bare, tracked] : [tracked, bare]) {
      times.set(server, await timeOn(tab, server, script, variant));
    }
    ofBare.push(times.get(bare) as number);
    ratios.push((times.get(tracked) as number) / (times.get(bare) as number));
  }
  const margin = marginOfMedian(ratios);
  printRow(
    title,
    milliseconds(median(ofBare)),
    `${median(ratios).toFixed(2)}x${margin ? ` ±${margin.toFixed(2)}` : ""}`,
  );
}
await Promise.all([browser.close(), bare.close(), tracked.close()]);
