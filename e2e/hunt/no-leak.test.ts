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

test.each(["this.count", "this.entries.size", "this.#count"])(
  "a limit is read through a getter of %s, which is not run",
  async (size) => {
    const page = await rig.openScript(`
      let isStepping = false, strayReads = 0;
      class Cache {
        entries = new Map(); count = 0; #count = 0;
        constructor(limit) { this.limit = limit; }
        get size() { return ${size}; }
        get watched() { strayReads += !isStepping; }
        set(key) { this.entries.set(key, {}); this.count++; this.#count++; this.checkTrim(); }
        checkTrim() { this.watched; if (this.size > this.limit) this.trim(); }
        trim() { this.entries.delete(this.entries.keys().next().value); this.count--; this.#count--; }
      }
      class Boundless extends Cache { set(key) { this.entries.set(key, {}); } }
      var recent = new Cache(300), all = new Boundless(300);
      function step() { isStepping = true; recent.set({}); all.set({}); isStepping = false; }`);
    expect((await page.hunt()).findings).toMatchObject([
      { path: "window.all.entries", confidence: "confirmed" },
      { path: "window.recent.entries", confidence: "suspected", bound: { limit: 300 } },
    ]);
    expect(await page.evaluate("strayReads")).toBe(0);
  },
);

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
