import { expect, test } from "vitest";
import { huntStep } from "../../cli/check/hunt-page.ts";
import { observeCommands } from "../support/commands.ts";
import { SHORT_HUNT, useHuntRig } from "./hunt-rig.ts";

const rig = useHuntRig();

const SPIES = `
  window.ran = [];
  const spy = new Proxy({}, { get: (_, trap) => (...args) => (ran.push(trap), Reflect[trap](...args)) });
  const withGetter = (object, key) => Object.defineProperty(object, key, { enumerable: true, get: () => ran.push(key) });
  const spies = () => {
    const { proxy: revoked, revoke } = Proxy.revocable({}, {});
    revoke();
    class Loud { get constructor_() { ran.push("accessor"); } toString() { ran.push("toString"); } }
    return [
      new Proxy({}, spy), new Proxy([], spy), new Proxy(() => {}, spy), revoked, new Loud(),
      Object.create(new Proxy({}, spy)), withGetter({}, "plain"), withGetter([], 0), withGetter(Object.create(null), "bare"),
    ];
  };
  window.earlier = spies();
  const log = [];
  const step = () => { for (const each of spies()) log[log.length] = each; log.push(earlier); };`;

test.each([
  ["before the page", true],
  ["after the page", false],
])("runs no getter and no Proxy trap, with the probe started %s", async (_, probe) => {
  const page = await rig.openScript(SPIES, probe);
  const { findings } = await page.hunt();
  expect(findings).toMatchObject([{ name: "log", growth: { perCycle: 10 } }]);
  expect(await page.evaluate("ran")).toEqual([]);
});

test("gets past what cannot be read, or is vast", async () => {
  const { findings, hunt } = await rig.huntScript(`
    const frame = Object.assign(document.createElement("iframe"), { sandbox: "", srcdoc: "Another origin" });
    class Registry extends Map {}
    window.odd = [
      host.appendChild(frame).contentWindow, new Uint8Array(5e7), Object("x".repeat(5e6)), new Array(4e9), document.all,
      Object.create(Map.prototype), Object.create(HTMLElement.prototype), Registry.prototype, localStorage, host.style,
    ];
    const kept = new Registry();
    const step = () => kept.set({ odd, frame: frame.contentWindow }, Object.create(HTMLElement.prototype));`);
  expect(hunt?.notes).toEqual([]);
  expect(findings).toMatchObject([{ name: "kept", path: "kept (a top-level variable)" }]);
});

test("works on a page that has replaced its timers and built-ins", async () => {
  const { findings, hunt } = await rig.huntScript(`
    const kept = [], step = () => void (kept[kept.length] = {});
    const wait = setTimeout, broken = () => { throw new Error("Page code ran"); };
    window.setTimeout = (work) => wait(work);
    delete window.WeakMap;
    for (const name of ["push", "map", "filter", "forEach", "sort", "slice"]) Array.prototype[name] = broken;
    Map.prototype.get = Set.prototype.has = JSON.stringify = Object.prototype.toJSON = broken;`);
  expect(hunt?.notes).toEqual([]);
  expect(findings).toMatchObject([{ name: "kept", grownAt: { line: 2 } }]);
});

test("finds a Map that was made before the probe, and says that the probe came late", async () => {
  const source = `const early = new Map();\nconst step = () => early.set({}, 1);`;
  const report = await (await rig.openScript(source, false)).hunt();
  expect(report.findings).toMatchObject([
    { name: "early", createdAt: null, grownAt: { line: 2 }, growth: { sizes: [2, 3, 4, 5] } },
  ]);
  expect(report.hunt?.notes).toEqual([expect.stringContaining("installProbe")]);
});

test("counts a WeakMap's entries exactly, and blames what holds their keys", async () => {
  const { findings } = await rig.huntScript(`
    const prices = new WeakMap();
    const orders = [];
    const step = () => {
      const batch = Array.from({ length: 30000 }, () => ({}));
      for (const order of batch) prices.set(order, 1);
      orders.push(batch.slice(0, 4321));
    };`);
  expect(findings).toMatchObject([{ name: "orders", holds: [{ name: "prices", createdAt: { line: 2 } }] }]);
  expect(findings[0]?.holds[0]?.summary).toContain("gains 4,321 living keys each cycle, and has 21,605");
});

test("names a shim whose arrays are private to a closure as one finding", async () => {
  const { findings } = await rig.huntScript(`
    const sizes = (function createMap() {
      const keys = [], values = [];
      return Object.freeze({
        has: (key) => keys.includes(key),
        get: (key) => values[keys.indexOf(key)],
        set(key, value) { keys.push(key); values.push(value); },
        delete(key) { values.splice(keys.indexOf(key), 1); keys.splice(keys.indexOf(key), 1); },
      });
    })();
    const step = () => sizes.set(document.createElement("p"), { width: 1 });`);
  expect(findings).toMatchObject([
    {
      kind: "shim-keys",
      confidence: "confirmed",
      path: "keys (in the closure of createMap)",
      grownAt: { line: 7 },
      subject: { shim: expect.any(Number) },
    },
  ]);
});

test("does not copy a bundle's text into the heap, whose size sets how much growth passes for noise", async () => {
  const bundleBytes = 4_000_000;
  const { hunt, findings } = await rig.huntScript(`
    const modules = [], notes = [];
    modules.push(function outer() { modules.push(function inner() { /* ${"x".repeat(bundleBytes)} */ }); });
    modules[0]();
    const step = () => notes.push({});`);
  expect(findings).toMatchObject([{ name: "notes" }]);
  expect(hunt.totals[0].sizes[0]).toBeLessThan(bundleBytes);
});

async function heapBytes({ cdp }) {
  await cdp.send("HeapProfiler.collectGarbage");
  return (await cdp.send("Runtime.getHeapUsage")).usedSize;
}

test("leaves the page as it was, and keeps nothing alive", async () => {
  const page = await rig.openScript(`
    window.waiting = new Promise(() => {});
    const builtIns = () => [waiting.__proto__, setTimeout, setInterval, addEventListener, Object.defineProperty, Reflect.ownKeys(window).length];
    let ballast, list = [], byId = {};
    const step = () => { const entry = { run: () => entry }; list.push(entry); byId[list.length] = entry; };
    const drop = () => {
      const refs = [ballast[5], list, list.at(-1), byId].map((each) => new WeakRef(each));
      ballast = list = byId = null;
      return refs;
    };`);
  await page.evaluate("void (window.before = [], window.before = builtIns())");
  // A first hunt leaves its code in the page, of a size that depends on what the engine had time to compile.
  await page.hunt();
  await page.evaluate("void (ballast = Array.from({ length: 100000 }, (_, id) => ({ id })))");
  const sizeBefore = await heapBytes(page);
  expect((await page.hunt()).findings).toHaveLength(1);

  expect(await page.evaluate("builtIns().every((each, index) => each === before[index])")).toBe(true);
  expect(
    await page.evaluate("[list, byId].map((each) => each.__proto__ === each.constructor.prototype)"),
  ).toEqual([true, true]);
  // The scan's table of these objects alone takes two megabytes.
  expect((await heapBytes(page)) - sizeBefore).toBeLessThan(1_000_000);
  await page.evaluate("void (window.refs = drop())");
  await heapBytes(page);
  expect(await page.evaluate("refs.filter((ref) => ref.deref()).length")).toBe(0);
});

test("a hunt that passes the scan's limits says which, and one within them says nothing", async () => {
  const notesWith = async (lists, weakMaps) => {
    const { hunt, findings } = await rig.huntScript(`
      const lists = Array.from({ length: ${lists} }, () => []);
      const weakMaps = Array.from({ length: ${weakMaps} }, () => new WeakMap());
      const step = () => { for (const list of lists) if (list.push({}) > 100) list.shift(); };`);
    expect(findings).toContainEqual(
      expect.objectContaining({ bound: expect.objectContaining({ limit: 100 }) }),
    );
    expect(findings.filter(({ confidence }) => confidence === "confirmed")).toEqual([]);
    return hunt.notes;
  };
  expect(await notesWith(70, 1_100)).toEqual([
    expect.stringContaining("first 1,000 weak collections"),
    expect.stringContaining("More than 60 things grew"),
  ]);
  expect(await notesWith(50, 900)).toEqual([]);
});

test.each([
  ["read", false, 2_000],
  ["left unread", true, 0],
])("the probe's own growing records are no leak, with its event log %s", async (_, findingsOnly, events) => {
  const source = `
    customElements.define("my-card", class extends HTMLElement {
      connectedCallback() { this.state = new Map([[1, new Set([this])]]); }
      disconnectedCallback() {}
    });
    let lines = 0;
    const step = () => {
      host.innerHTML = "<my-card><my-card></my-card></my-card>".repeat(100);
      host.replaceChildren();
      // A new creation site and a new stack each cycle.
      eval("\\n".repeat(++lines) + "new Map().set({}, 1)");
    };`;
  const { findings, directiveEvents } = await rig.huntScript(source, { findingsOnly });
  expect(directiveEvents).toHaveLength(events);
  expect(findings).toEqual([]);
});

test("lists a large heap twice, however many cycles there are", async () => {
  const page = await rig.openScript(`
    class Row {}
    const table = Array.from({ length: 30000 }, () => ({})), rows = new Map();
    const step = () => rows.set(new Row(), []);`);
  const methods: string[] = [];
  const tab = observeCommands(page.tab, ({ method }) => methods.push(method));
  expect((await huntStep(tab, "step()", { ...SHORT_HUNT, iterations: 6 })).findings).toMatchObject([
    { name: "rows" },
  ]);
  expect(methods.filter((method) => method === "Runtime.queryObjects")).toHaveLength(2);
});

test("on a large, busy heap it finds what only listings show, and nothing in the twin", async () => {
  const findingsOf = async (leaks) => {
    const { findings } = await rig.huntScript(
      `const table = Array.from({ length: 30000 }, () => ({})), kept = {};
      let state = { toasts: [], ids: [], byId: {} }, n = 0, handler = () => 0, views;
      const note = (() => { let log = "Started."; return (line) => void (log += line); })();
      const step = () => {
        n++;
        views = [2, 3, 5, 6, 9].flatMap((length) => [Array.from({ length }, (_, at) => (at ? {} : kept)), Array.from({ length }, Math.random)]);
        if (!${leaks}) return;
        const { toasts, ids, byId } = state, previous = handler;
        state = { toasts: [...toasts, { n }], ids: ["id" + n, ...ids], byId: { ...byId, ["row" + n]: { n } } };
        handler = () => previous();
        note("Another line.");
      };`,
      { iterations: 7 },
    );
    return findings.flatMap(({ name, holds }) => [name, ...holds.map((held) => held.name)]).sort();
  };
  expect(await findingsOf(true)).toEqual(["handler", "log", "state.byId", "state.ids", "state.toasts"]);
  expect(await findingsOf(false)).toEqual([]);
});

test("says when a heap is too large to list, and goes on with the probe and the totals", async () => {
  const page = await rig.openScript("const rows = new Map(), step = () => rows.set({}, 1);");
  const tab = observeCommands(page.tab, ({ method, answer }) => {
    expect(method).not.toBe("Runtime.queryObjects");
    if (method === "Runtime.getHeapUsage") answer.usedSize += 2e9;
  });
  expect(await huntStep(tab, "step()", SHORT_HUNT)).toMatchObject({
    findings: [{ name: "rows", confidence: "confirmed" }],
    hunt: { deepScan: false, notes: [expect.stringContaining("The heap has 2 GB")], totals: { length: 6 } },
  });
});

test("finds a top-level variable's path however many closures come before those that see it", async () => {
  const { findings } = await rig.huntScript(`
    class Registry { entries = []; }
    const kept = new Registry();
    window.others = Array.from({ length: 3000 }, (_, id) => (0, eval)("() => " + id));
    const step = () => kept.entries.push({});`);
  expect(findings).toMatchObject([{ path: "kept.entries (a top-level variable)" }]);
});

test("a path starts at a shadowed variable's own line, and at an element rather than a Set that has it", async () => {
  const { findings } = await rig.huntScript(`(() => {
    const e = [], t = () => e;
    const make = (e, t) => () => (t().push(e), host.visits.push(1));
    window.step = make(1, t);
    window.observed = new Set([Object.assign(host, { visits: [] })]);
  })()`);
  const starts = findings.map(({ retainers: [{ label, position }] }) => [label, position?.line]);
  expect(Object.fromEntries(starts)).toStrictEqual({ e: 2, "div#host": undefined });
});

test("a page's own reference to the native WeakMap does not make it a shim", async () => {
  const page = await rig.openScript(`
    const natives = { WeakMap, WeakSet }, views = [];
    function step(leaks) {
      const row = document.createElement("p"), sizes = new WeakMap().set(row, 1);
      if (leaks) views.push({ row, sizes });
    }`);
  expect((await page.hunt({ step: "step(false)" })).findings).toEqual([]);
  expect((await page.hunt({ step: "step(true)" })).findings).toMatchObject([{ name: "views" }]);
  expect(await page.evaluate("natives.WeakMap === WeakMap && natives.WeakSet === WeakSet")).toBe(true);
});

test("a monitor's toString, which prints its wrappers as what they wrap, is not run or believed", async () => {
  const page = await rig.openScript(`
    const { toString } = Function.prototype;
    let calls = 0;
    Function.prototype.toString = function () { calls++; return toString.call(this.original ?? this); };
    const monitored = (original) => Object.assign(function wrapped() { return original(); }, { original });
    function step(leaks) {
      const listener = monitored(() => leaks);
      addEventListener("resize", listener);
      if (!leaks) removeEventListener("resize", listener);
    }`);
  expect((await page.hunt({ step: "step(false)" })).findings).toEqual([]);
  expect((await page.hunt({ step: "step(true)" })).findings).toMatchObject([
    {
      summary: expect.stringContaining("never removed"),
      remedy: expect.stringContaining("removeEventListener"),
    },
  ]);
  expect(await page.evaluate("calls")).toBe(0);
});
