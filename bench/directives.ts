/**
 * What watching costs when every row of a list has a binding: 1,000 rows replaced 20 times, with layout,
 * against the bare page. Rounds alternate, and the main thread's CPU time is compared by its median.
 */
import { launchBrowser } from "../cli/browser/launch.ts";
import { openProbePage, type ProbePage } from "../e2e/support/probe-page.ts";
import { startServer } from "../e2e/support/server.ts";

const ROUNDS = 11;
const LISTS = ["vuePlain", "vueComponents", "vueDirectives", "litPlain", "litElements"];

async function threadTime({ cdp }: ProbePage): Promise<number> {
  const { metrics } = await cdp.send("Performance.getMetrics");
  return 1000 * (metrics.find(({ name }) => name === "ThreadTime")?.value ?? Number.NaN);
}

async function measure(page: ProbePage, list: string): Promise<number> {
  await page.collectGarbage();
  const start = await threadTime(page);
  await page.evaluate(`bundle.replaceRows("${list}")`);
  return (await threadTime(page)) - start;
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

const [server, browser] = await Promise.all([startServer(), launchBrowser()]);
const url = server.page(`<body><script src="${await server.bundle("bench/directive-lists.js")}"></script>`);
for (const list of process.argv.length > 2 ? process.argv.slice(2) : LISTS) {
  const bare = await openProbePage(browser, url, { probe: false });
  const probed = await openProbePage(browser, url);
  for (const { cdp } of [bare, probed]) await cdp.send("Performance.enable");
  const times: number[] = [];
  const ratios: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const time = await measure(bare, list);
    times.push(time);
    ratios.push((await measure(probed, list)) / time);
  }
  console.log(`${list.padEnd(14)} ${median(times).toFixed(0).padStart(5)} ms  ${median(ratios).toFixed(2)}x`);
  await Promise.all([bare.page.close(), probed.page.close()]);
}
await Promise.all([browser.close(), server.close()]);
