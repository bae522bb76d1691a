import type { Frame } from "playwright-core";
import { CAPS } from "../core/protocol/wire.ts";
import { startExtension } from "../e2e/support/devtools.ts";
import { startServer } from "../e2e/support/server.ts";
import { type AnswerTime, timeAnswers } from "./answer-times.ts";
import { milliseconds, printHeader, printRow, quantile } from "./figures.ts";

const TABLE = '[role=grid][aria-label="Collections by creation site"]';

/** On many lines and with a hunt's budgets, so that the probe records as many sites and instances as it will. */
function manyCollections(count: number): string {
  const makers = Array.from({ length: CAPS.sites / 2 }, () => "() => new Map(),").join("\n");
  return `const makers = [${makers}], all = [];
    const big = new Map(Array.from({ length: 500 }, (_, n) => [n, n]));
    function fill() {
      __KEYHOLE__.call('{"method":"thorough","params":{"on":true}}');
      for (let n = 0; n < ${count}; n++) all.push(makers[n % makers.length]().set("row", { n }));
      __KEYHOLE__.call('{"method":"thorough","params":{"on":false}}');
    }`;
}

function oneMap(count: number): string {
  return `const big = new Map(); function fill() { for (let n = 0; n < ${count}; n++) big.set(n, { n }); }`;
}

function wideObject(keys: number): string {
  return `const big = new Map(), wide = {};
    function fill() {
      for (let n = 0; n < ${keys}; n++) wide["key " + n] = n;
      for (let n = 0; n < 777; n++) big.set(n, n === 0 ? wide : n);
    }`;
}

const PAGES = [
  { title: "100,000 live collections", script: manyCollections(1e5), shows: "~" },
  { title: "1,000,000 live collections", script: manyCollections(1e6), shows: "~" },
  { title: "A Map of 1,000,000 entries", script: oneMap(1e6), shows: "1,000,000" },
  { title: "A Map of 10,000,000 entries", script: oneMap(1e7), shows: "10,000,000" },
  { title: "A Map that holds an object of 100,000 keys", script: wideObject(1e5), shows: "777" },
];

function timeEntries(panel: Frame): Promise<number> {
  return panel.evaluate(`new Promise((done) => {
    const cell = [...document.querySelectorAll("[role=gridcell]")].find((cell) => cell.textContent === "big");
    const start = performance.now();
    cell.click();
    const check = () => document.querySelector("[role=treeitem]") ? done(performance.now() - start) : requestAnimationFrame(check);
    check();
  })`);
}

/** The gaps between 300 frames, while the table and the entries scroll. */
function timeScrolling(panel: Frame): Promise<number[]> {
  return panel.evaluate(`(async () => {
    const panes = [...document.querySelectorAll("*")].filter((pane) => pane.scrollHeight > pane.clientHeight + 100);
    const gaps = [];
    for (let frame = 0, last = await new Promise(requestAnimationFrame); frame < 300; frame++) {
      for (const pane of panes) pane.scrollTop = (frame * 60) % (pane.scrollHeight - pane.clientHeight);
      const time = await new Promise(requestAnimationFrame);
      gaps.push(time - last);
      last = time;
    }
    return gaps;
  })()`);
}

function describeLongest(answers: readonly AnswerTime[]): string {
  const { method, running, collecting } = answers.reduce((a, b) => (b.running > a.running ? b : a));
  return `${milliseconds(running)} (\`${method}\`${collecting > 0 ? `, ${milliseconds(collecting)} collecting garbage` : ""})`;
}

export async function measureResponsiveness(): Promise<void> {
  const [browser, server] = await Promise.all([startExtension(), startServer()]);
  printHeader(
    "Page",
    "Answers",
    "Longest",
    "Longest by the clock",
    "Entries open in",
    "Frame, 95th percentile",
  );
  for (const { title, script, shows } of PAGES) {
    const tools = await browser.inspect(server.page(""));
    const { panel } = tools;
    const stopTiming = await timeAnswers(browser, tools);
    await tools.goto(server.page(`<script>${script}</script>`));
    await panel.locator(TABLE).getByText("big", { exact: true }).waitFor();
    await tools.evaluate("fill()");
    const filter = panel.getByPlaceholder("Filter");
    await panel.locator(TABLE).getByText(shows).first().waitFor();
    await filter.fill("big");
    const opening = await timeEntries(panel);
    await filter.fill("");
    const frames = await timeScrolling(panel);
    const answers = await stopTiming();
    const times = [Math.max(...answers.map(({ elapsed }) => elapsed)), opening, quantile(frames, 0.95)];
    printRow(title, `${answers.length}`, describeLongest(answers), ...times.map(milliseconds));
    await tools.close();
  }
  await Promise.all([browser.close(), server.close()]);
}
