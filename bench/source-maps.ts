// How soon Collections has positions and names when an application with a large source map loads.
import { until } from "../cli/browser/until.ts";
import { type ExtensionBrowser, startExtension } from "../e2e/support/devtools.ts";
import { median, milliseconds, printHeader, printRow } from "./figures.ts";
import { serveApps } from "./scoreboard/serve-apps.ts";

const APPS = ["ng-tree", "mermaid-error", "monaco"];
const ROUNDS = 3;

/** Times are in milliseconds since 1970, so that the page's and the panel's compare. */
const WATCH = `{
  const now = () => performance.timeOrigin + performance.now();
  const seen = (window.seen = { tasks: [] });
  new PerformanceObserver((list) => {
    for (const { startTime, duration } of list.getEntries()) seen.tasks.push([performance.timeOrigin + startTime, duration]);
  }).observe({ type: "longtask" });
  if (location.protocol === "chrome-extension:") new MutationObserver(() => {
    if (!document.querySelector("[role=gridcell]")) return;
    seen.rows ??= now();
    if (document.querySelector("[role=gridcell] .link")) seen.positions ??= now();
    if (!document.querySelector(".status-bar").textContent.includes("Loading")) seen.names ??= now();
  }).observe(document, { childList: true, subtree: true });
}`;

interface Seen {
  rows: number;
  positions: number;
  names: number;
  tasks: [start: number, duration: number][];
}

/** From the first rows to positions and to names, then the longest task meanwhile in the panel and in the page. */
async function measure(browser: ExtensionBrowser, url: string): Promise<number[]> {
  const tools = await browser.inspect("about:blank");
  await Promise.all([tools.panel.evaluate(WATCH), tools.page.addInitScript(WATCH)]);
  await tools.goto(url);
  await until("source names", () => tools.panel.evaluate("seen.names"));
  const panel = await tools.panel.evaluate<Seen>("seen");
  const page = await tools.evaluate<Seen>("seen");
  await tools.close();
  const longest = ({ tasks }: Seen): number =>
    Math.max(
      0,
      ...tasks.filter(([start]) => start >= panel.rows && start <= panel.names).map(([, length]) => length),
    );
  return [panel.positions - panel.rows, panel.names - panel.rows, longest(panel), longest(page)];
}

const [apps, browser] = await Promise.all([serveApps(), startExtension()]);
printHeader(
  "Application",
  "Source map",
  "Positions after",
  "Names after",
  "Longest task, panel",
  "Longest task, page",
);
for (const name of APPS) {
  const url = await apps.urlOf(name, "fixed");
  const { byteLength } = await (await fetch(new URL("app.js.map", url))).arrayBuffer();
  const rounds: number[][] = [];
  while (rounds.length < ROUNDS) rounds.push(await measure(browser, url));
  const [positions = 0, names = 0, ...tasks] = [0, 1, 2, 3].map((column) =>
    median(rounds.map((round) => round[column] ?? 0)),
  );
  const longest = tasks.map((task) => (task === 0 ? "under 50 ms" : milliseconds(task)));
  printRow(
    name,
    `${(byteLength / 1e6).toFixed(0)} MB`,
    milliseconds(positions),
    milliseconds(names),
    ...longest,
  );
}
await Promise.all([browser.close(), apps.close()]);
