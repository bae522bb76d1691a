import { expect, test } from "vitest";
import { lineOf } from "../support/lines.ts";
import { huntUrl, useHuntRig } from "./hunt-rig.ts";
import { ADDS, LEAK_PATTERNS, patternScript } from "./leak-patterns.ts";

const rig = useHuntRig();

/** One page for all, since a finding too many or too few fails the test and names itself. */
function together(leaks: boolean): string {
  const scripts = Object.values(LEAK_PATTERNS).map(
    ({ source }) => `${patternScript(source, leaks)} steps.push(step);`,
  );
  return `const steps = [];\n${scripts.join("\n")}\nwindow.step = () => steps.forEach((each) => each());`;
}

test("unrelated leaks that grow at the same pace are each found once, with their path and line", async () => {
  const page = together(true);
  const { findings } = await rig.huntScript(page);
  const patterns = Object.values(LEAK_PATTERNS);
  expect(findings.map(({ name }) => name).sort()).toEqual(patterns.map(({ finding }) => finding.name).sort());
  for (const { source, finding, perCycle = 1, says = "" } of patterns) {
    const { path } = finding;
    const firstLine = page.slice(0, page.indexOf(source)).split("\n").length;
    expect.soft(findings.find(({ name }) => name === finding.name)).toMatchObject({
      ...finding,
      path: path instanceof RegExp ? expect.stringMatching(path) : path,
      summary: expect.stringContaining(says),
      confidence: "confirmed",
      growth: { perCycle },
      grownAt: { line: firstLine - 1 + lineOf(source, ADDS) },
    });
  }
});

test("their clean twins raise nothing", async () => {
  expect(await rig.huntScript(together(false))).toMatchObject({ findings: [], hunt: { notes: [] } });
});

test("like arrays of several lengths that each leaked view has are no copies of one another", async () => {
  const huntViews = (leaks) =>
    rig.huntScript(`
      class View {
        slots = [20, 30, 40, 50, 60, 70, 80].map((length) => Object.assign(new Array(length).fill(0), [this]));
        timer = setInterval(() => this.slots, 60000);
      }
      const step = () => { const { timer } = new View(); if (!${leaks}) clearInterval(timer); };`);
  expect((await huntViews(true)).findings).toMatchObject([{ kind: "intervals", confidence: "confirmed" }]);
  expect((await huntViews(false)).findings).toEqual([]);
});

test("records that each render makes with mostly the same keys are no copies of one another", async () => {
  const huntViews = (leaks) =>
    rig.huntScript(
      `const ballast = Array.from({ length: 30000 }, () => ({}));
      const propsOf = (size) => Object.fromEntries([
        ...Array.from({ length: size }, (_, index) => ["on" + index, index < 7 ? size : () => size]),
        [Symbol(), () => size],
      ]);
      let shown = [propsOf(6), propsOf(21), propsOf(26)];
      function step() {
        const view = (shown = [propsOf(6), propsOf(21), propsOf(26)]);
        const timer = setInterval(() => view, 60000);
        if (!${leaks}) clearInterval(timer);
      }`,
      { iterations: 7 },
    );
  expect((await huntViews(true)).findings).toMatchObject([{ kind: "intervals", holds: [] }]);
  expect((await huntViews(false)).findings).toEqual([]);
});

test("a long list that each render makes anew is no chain beside a leak that keeps short ones", async () => {
  const huntCards = (leaks) =>
    rig.huntScript(`
      class Link {}
      function ringOf(length) {
        const links = Array.from({ length }, () => new Link());
        for (const [index, link] of links.entries()) link.next = links[(index + 1) % length];
        return links[0];
      }
      class Card {
        links = ringOf(3);
        mount() { addEventListener("resize", () => this, { signal: ${leaks} ? undefined : AbortSignal.abort() }); }
      }
      let shown;
      const step = () => { new Card().mount(); shown = ringOf(300); };`);
  expect((await huntCards(true)).findings).toMatchObject([{ name: "resize on window" }]);
  expect((await huntCards(false)).findings).toEqual([]);
});

test("a chain that a script keeps is confirmed, though its elements' listeners would only be suspected", async () => {
  const huntTasks = (leaks) =>
    rig.huntScript(`
      let newest = null;
      const after = (previous, element) => function task() { return [previous, element]; };
      function zoom(element) {
        const zoomed = () => element;
        element.addEventListener("wheel", () => zoomed());
      }
      function step() {
        const chart = document.createElement("div");
        zoom(chart);
        newest = after(${leaks} && newest, chart);
      }`);
  expect((await huntTasks(true)).findings).toMatchObject([{ confidence: "confirmed", name: "task" }]);
  expect((await huntTasks(false)).findings).toEqual([]);
});

test("a holder that has stopped gaining nodes of a chain does not hide that chain", async () => {
  const huntPages = (leaks) =>
    rig.huntScript(
      `class Page {}
      const pinned = [];
      let newest = new Page(), visits = 0;
      function step() {
        const page = new Page();
        if (${leaks}) newest.next = page;
        newest = page;
        if (++visits <= 4) pinned.push(page);
      }`,
      { iterations: 7 },
    );
  expect((await huntPages(true)).findings).toMatchObject([{ kind: "growing-list", confidence: "confirmed" }]);
  expect((await huntPages(false)).findings).toEqual([]);
});

test("listeners that the next scroll removes are only suspected, unlike those that stay or wait for a rare event", async () => {
  const { findings } = await rig.huntScript(`
    function step() {
      document.addEventListener("scroll", () => {}, { once: true });
      document.addEventListener("wheel", () => {});
      addEventListener("online", () => {}, { once: true });
    }`);
  expect(findings.map(({ name, confidence }) => [name, confidence]).sort()).toEqual([
    ["online on window", "confirmed"],
    ["scroll on document", "suspected"],
    ["wheel on document", "confirmed"],
  ]);
  expect(findings.at(-1).remedy).toContain("the next `scroll` event removes them all");
});

test("a function's line is counted within an inline script that names itself", async () => {
  const source = `let newest = null;
    const after = (previous) => function task() { return previous; };
    const step = () => void (newest = after(leaks && newest));
    //# sourceURL=tasks.js`;
  const huntTasks = (leaks) =>
    huntUrl(rig.server.page(`<script>const leaks = ${leaks}</script>\n\n\n<script>${source}</script>`));
  expect((await huntTasks(true)).findings).toMatchObject([
    { name: "task", createdAt: { url: "tasks.js", line: 2 } },
  ]);
  expect((await huntTasks(false)).findings).toEqual([]);
});

test("a container outside the document keeps its children, and a select's options are only nodes", async () => {
  const page = await rig.openScript(`
    const spare = document.createDocumentFragment(), choices = host.appendChild(document.createElement("select"));
    const park = () => spare.append(document.createElement("li")), offer = () => choices.add(new Option());
    const tidy = () => [spare, choices].forEach((parent) => parent.replaceChildren());`);
  expect((await page.hunt({ step: "park(); offer(); tidy()" })).findings).toEqual([]);
  expect((await page.hunt({ step: "park()" })).findings).toMatchObject([
    { name: "<li>", confidence: "confirmed", path: expect.stringMatching(/^spare\.childNodes/) },
  ]);
  expect((await page.hunt({ step: "offer()" })).findings).toMatchObject([
    { name: "<select>", confidence: "confirmed", growth: { sizes: [2, 3, 4, 5] }, holds: [] },
  ]);
});

test("a directive that leaves an interval or a listener behind is one confirmed finding", async () => {
  const { findings } = await rig.huntScript(`
    const define = (name, Base) => customElements.define(name, class extends Base { disconnectedCallback() {} });
    define("my-clock", class extends HTMLElement { connectedCallback() { setInterval(() => this, 60000); } });
    define("my-chart", class extends HTMLElement { connectedCallback() { addEventListener("resize", () => this); } });
    const step = () => { host.innerHTML = "<my-clock></my-clock><my-chart></my-chart>"; host.replaceChildren(); };`);
  const leftover = { kind: "directive-leftover", confidence: "confirmed" };
  expect(findings.toSorted((a, b) => a.grownAt.line - b.grownAt.line)).toMatchObject([
    { ...leftover, name: "my-clock", grownAt: { line: 3 } },
    { ...leftover, name: "my-chart", grownAt: { line: 4 } },
  ]);
});
