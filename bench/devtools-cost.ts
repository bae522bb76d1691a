import { startServer } from "../e2e/support/server.ts";
import { printHeader, printRow } from "./figures.ts";
import { startPlainBrowser, type Tab } from "./plain-browser.ts";
import { describeRatio, type Timing, timeWork } from "./timing.ts";
import { RENDERING, scriptOf, withPage } from "./workloads.ts";

const ROUNDS = 3;

function timeWithAsyncStacks(tab: Tab): Promise<Timing> {
  return tab.whileAttached(async (send) => {
    await send("Debugger.enable");
    await send("Debugger.setAsyncCallStackDepth", { maxDepth: 32 });
    return timeWork(tab);
  });
}

/** What parts of DevTools cost a page that has no probe. */
export async function measureDevToolsCost(): Promise<void> {
  const [browser, server] = await Promise.all([startPlainBrowser(), startServer()]);
  const [plain, inspected] = [await browser.newTab(), await browser.newTab()];
  await inspected.goto(server.page(""));
  await inspected.showPanel("elements");
  printHeader("Work", "Async stack traces alone", "DevTools, once Elements was shown");
  for (const { source, title } of RENDERING) {
    const script = await scriptOf(source, server);
    const run = (tab: Tab, time = timeWork): Promise<Timing> =>
      withPage({ tab, server }, script, () => time(tab));
    const [bare, asyncStacks, elements]: [Timing[], Timing[], Timing[]] = [[], [], []];
    for (let round = 0; round < ROUNDS; round++) {
      asyncStacks.push(await run(plain, timeWithAsyncStacks));
      bare.push(await run(plain));
      elements.push(await run(inspected));
    }
    printRow(title, describeRatio(asyncStacks, bare), describeRatio(elements, bare));
  }
  await Promise.all([browser.close(), server.close()]);
}
