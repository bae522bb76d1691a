import { expect, onTestFinished, test, vi } from "vitest";
import { huntUrl, useHuntRig } from "./hunt-rig.ts";

const rig = useHuntRig();

const BOUNDED = {
  "a bounded LRU, as a Map and as a linked list": `
    class Entry { newer = null; constructor(older) { this.older = older; } }
    const byKey = new Map();
    let oldest = new Entry(null), newest = oldest, length = 1, key = 0;
    const step = () => {
      for (let count = 0; count < 20; count++) {
        byKey.set(++key, { rendered: document.createElement("td") });
        if (byKey.size > 40) byKey.delete(byKey.keys().next().value);
        newest = newest.newer = new Entry(newest);
        if (++length > 40) (oldest = oldest.newer).older = null, length--;
      }
    };`,
  "a cache that is still warming up after the baseline": `
    const templates = {}, icons = new Set(), routes = [];
    let visit = 0;
    const step = () => {
      const route = visit++ % 4;
      templates["route" + route] ??= () => route;
      icons.add(route);
      routes[route] = { route };
    };`,
  "a pool of removed elements": `
    const idle = new Set(), busy = [];
    const step = () => {
      for (let count = 0; count < 30; count++) {
        const [row = document.createElement("tr")] = idle;
        idle.delete(row);
        busy.push(host.appendChild(row));
      }
      for (const row of busy.splice(0)) row.remove(), idle.add(row);
    };`,
  "garbage-heavy churn": `
    class Row { cells = new Map([[1, []]]); }
    const notes = new WeakMap();
    let shown, cycle = 0;
    const step = () => {
      cycle++;
      for (let count = 0; count < 20000 * cycle; count++) notes.set((shown = new Row()), { count });
      host.innerHTML = "<p></p>".repeat(200);
      for (const child of host.children) child.addEventListener("click", () => child), notes.set(child, child);
      console.log(shown);
    };`,
  "arrays of fixed lengths that are made anew, as a hook's dependencies are": `
    const router = {};
    let hooks, visit = 0;
    const step = () => { hooks = [3, 5, 8, 13, 21, 34].slice(visit++ % 2).map((length) => Object.assign(new Array(length).fill(), [router])); };`,
  "growth that falls back": `
    const batch = [];
    let sent = 0;
    const step = () => { if (batch.push(++sent) > 3) batch.length = 0; };`,
};

test("what is bounded or passing raises nothing", async () => {
  const blocks = Object.values(BOUNDED).map((source) => `{ ${source} steps.push(step); }`);
  const source = `const steps = [], step = () => steps.forEach((each) => each());\n${blocks.join("\n")}`;
  expect(await rig.huntScript(source)).toMatchObject({
    findings: [],
    hunt: { collected: true, deepScan: true, notes: [] },
  });
});

test("the default warm-up fills a cache of 40 whose bound cannot be read", async () => {
  // With the clock stopped the warm-up is as long as on a quick machine.
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const source = "const pages = {}; let n = 0; const step = () => { pages['page' + (n++ % 40)] = {}; };";
  expect(await rig.huntScript(source, { warmUp: undefined })).toMatchObject({
    findings: [],
    hunt: { warmUpCycles: 50 },
  });
  expect((await rig.huntScript(source)).findings).toMatchObject([{ name: "pages", confidence: "confirmed" }]);
});

test("real caches that are still filling are bounded, and one without a limit beside them is confirmed", async () => {
  const script = await rig.server.bundle("e2e/hunt/fixtures/caches.js");
  const { findings } = await huntUrl(rig.server.page(`<script src="${script}"></script>`));
  const [leak, ...bounded] = findings;
  expect(leak).toMatchObject({ confidence: "confirmed", path: expect.stringMatching(/^unlimited\./) });
  expect(bounded.filter(({ confidence }) => confidence === "confirmed")).toEqual([]);
  const bounds = new Set(bounded.map(({ bound }) => bound?.limit ?? bound?.expiresAfterMs));
  expect(bounds).toEqual(new Set([200, 300, 400, 500, 600, 700, 90_000, 800_000, 900_000]));
});

test("like arrays of fixed lengths that are copied, as a compiler's memo caches are, leak only if one grows", async () => {
  const huntCaches = (lengths, gain) =>
    rig.huntScript(`
      const unset = Symbol.for("unset");
      let caches = [${lengths}].map((length) => new Array(length).fill(unset));
      const step = () => { caches = caches.map((cache) => cache.concat(${gain})); };`);
  expect((await huntCaches([4, 6, 9, 12, 17, 24, 33], "")).findings).toEqual([]);
  expect((await huntCaches([4], "unset")).findings).toMatchObject([{ confidence: "confirmed" }]);
});

test("a limit is read past comments and spreads, and a comment alone is none", async () => {
  const huntCache = (trim) =>
    rig.huntScript(`
      const cache = new Map(), MOST = 64;
      function trim() {
        if ([...cache.keys()].length > 0 && cache.size > MOST) cache.delete(cache.keys().next().value);
      }
      function step() {
        cache.set({}, {});
        // The oldest goes first.
        ${trim}
      }`);
  expect((await huntCache("trim();")).findings).toMatchObject([
    { confidence: "suspected", bound: { limit: 64 } },
  ]);
  expect((await huntCache("// trim();")).findings).toMatchObject([{ confidence: "confirmed" }]);
});

/** Each is a cache's members: its size and its limit, and what tells it to trim. */
const READ_LIMITS = [
  "get size() { return this.count } get isOver() { return this.size > this.limit }",
  "get size() { return this.entries.size } get isOver() { return this.size > this.limit }",
  "get size() { return this.#count } get isOver() { return this.size > this.limit }",
  "get most() { return this.given ?? this.limit } get isOver() { return this.entries.size > this.most }",
  "most() { return this.limit } get isOver() { return this.entries.size > this.most() }",
];

test("a limit is read through getters and methods, which are not run, and an infinite one is none", async () => {
  const caches = READ_LIMITS.map(
    (members, index) => `
      class Cache${index} {
        entries = new Map(); count = 0; #count = 0; limit = ${300 + index};
        ${members}
        get watched() { return (strayRuns += !isStepping) }
        set(key) {
          this.entries.set(key, ${index}); this.count++; this.#count++; this.watched;
          if (this.isOver) this.delete(this.entries.keys().next().value);
        }
        delete(key) { this.entries.delete(key); this.count--; this.#count--; }
      }
      caches.push(new Cache${index}());`,
  );
  const page = await rig.openScript(`
    let isStepping = false, strayRuns = 0;
    const caches = [];
    ${caches.join("")}
    var unlimited = {
      entries: [], given: Infinity,
      set(key) { if (this.entries.push(key) > (this.given ?? 300)) this.entries.shift(); },
    };
    function step() { isStepping = true; for (const each of [...caches, unlimited]) each.set({}); isStepping = false; }`);
  const [leak, ...bounded] = (await page.hunt()).findings;
  expect(leak).toMatchObject({ path: "window.unlimited.entries", confidence: "confirmed" });
  expect(bounded.map(({ bound }) => bound?.limit).sort()).toEqual(READ_LIMITS.map((_, index) => 300 + index));
  expect(await page.evaluate("strayRuns")).toBe(0);
});

test("closures that wait on a timeout are suspected, and those of a timeout loop confirmed", async () => {
  const { findings } = await rig.huntScript(`
    const step = () => {
      setTimeout(function dismiss() {}, 600000);
      (function poll() { setTimeout(poll, 20); })();
    };`);
  expect(findings).toMatchObject([
    { name: "poll", confidence: "confirmed", grownAt: { line: 4 } },
    { name: "dismiss", confidence: "suspected", grownAt: { line: 3 } },
  ]);
});
