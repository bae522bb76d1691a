import { describe, expect, test } from "vitest";
import { useHuntRig } from "./hunt-rig.ts";

const rig = useHuntRig();

/** Each cycle leaves the home view, whose rows release all that they take, for a view that may not, and comes back. */
const twoViews = (rows: string, leaks: boolean) => `
  const handlers = [], byId = {}, byKey = new Map();
  const acquirers = [
    function inArray(entry) { handlers.push(entry); return () => handlers.splice(handlers.indexOf(entry), 1); },
    function inObject(entry, id) { byId[id] = entry; return () => delete byId[id]; },
    function inMap(entry, id) { byKey.set(id, entry); return () => byKey.delete(id); },
    function onWindow(entry) {
      const listener = () => entry;
      addEventListener("resize", listener);
      return () => removeEventListener("resize", listener);
    },
    function inDocument({ view }) {
      const node = host.appendChild(document.createElement("p"));
      node.className = view;
      return () => node.remove();
    },
  ];
  let lastId = 0, visits = 0, releases = [];
  function acquireAll(view) {
    return acquirers.map((acquire) => acquire({ view, cells: new Array(500).fill(0) }, view + ++lastId));
  }
  function showHome() {
    for (let row = ${rows}; row > 0; row--) releases.push(...acquireAll("home"));
  }
  function showAbout() {
    const own = acquireAll("about");
    if (${!leaks}) for (const release of own) release();
  }
  function step() {
    for (const release of releases.splice(0)) release();
    visits++;
    showAbout();
    showHome();
  }
  showHome();`;

const HOLDERS = ["<div>", "byId", "byKey", "handlers", "resize on window"];

describe.each([
  ["as many rows each time", "20"],
  ["a number of rows that varies", "[12, 30, 9, 24, 16][visits % 5]"],
])("beside a view that shows %s", (_, rows) => {
  test("the view that leaks is blamed, for its own entries and bytes", async () => {
    const { findings } = await rig.huntScript(twoViews(rows, true), { iterations: 4 });
    expect(findings.map(({ name }) => name).sort()).toEqual(HOLDERS);
    for (const { name, confidence, growth, growthStack, samples, bytes } of findings) {
      expect([confidence, growth.perCycle], name).toEqual(["confirmed", 1]);
      expect(growthStack.map(({ functionName }) => functionName).join(), name).toContain("showAbout");
      expect(samples.join(), name).not.toContain("home");
      expect(bytes.perCycle, name).toBeLessThan(3_000);
    }
  });

  test("nothing is found if neither leaks", async () => {
    expect((await rig.huntScript(twoViews(rows, false), { iterations: 4 })).findings).toEqual([]);
  });
});

test("a leak is traced that comes after more passing entries than a first trap or the probe takes", async () => {
  const hunt = (leaks: boolean) =>
    rig.huntScript(`
      const inOrder = [], byId = new Map();
      let lastId = 0, shown = [];
      function subscribe() {
        const entry = { id: ++lastId };
        inOrder.push(entry);
        byId.set(entry.id, { position: byId.size });
        return () => { inOrder.splice(inOrder.indexOf(entry), 1); byId.delete(entry.id); };
      }
      function showHome() { for (let row = 0; row < 402; row++) shown.push(subscribe()); }
      function showAbout() { const unsubscribe = subscribe(); if (${!leaks}) unsubscribe(); }
      function step() {
        for (const unsubscribe of shown.splice(0)) unsubscribe();
        showHome();
        showAbout();
      }`);
  const { findings } = await hunt(true);
  const callers = findings.map(({ name, growthStack }) => [name, growthStack[1].functionName]);
  expect(Object.fromEntries(callers)).toEqual({ inOrder: "showAbout", byId: "showAbout" });
  expect((await hunt(false)).findings).toEqual([]);
});

test("the line that filled a Map at start-up is not blamed for what it gains later", async () => {
  const hunt = (leaks: boolean) =>
    rig.huntScript(`
      const icons = new Map();
      function preload() { for (let index = 0; index < 60; index++) icons.set(index, {}); }
      function step() { icons.set(${leaks} ? Math.random() : 0, {}); }
      preload();`);
  expect((await hunt(true)).findings).toMatchObject([{ name: "icons", grownAt: { line: 4 } }]);
  expect((await hunt(false)).findings).toEqual([]);
});

test("a callback that is put on the window, where no trap reaches, stands in for its line", async () => {
  const hunt = (leaks: boolean) =>
    rig.huntScript(`
      let requests = 0;
      function step() {
        const name = "jsonp" + ++requests;
        window[name] = () => name;
        if (${!leaks}) delete window[name];
      }`);
  expect((await hunt(true)).findings).toMatchObject([{ name: "window", grownAt: { line: 5 } }]);
  expect((await hunt(false)).findings).toEqual([]);
});

test("so does one that is inserted among passing ones, where a trap cannot tell whose entry stays", async () => {
  const hunt = (leaks: boolean) =>
    rig.huntScript(`
      const handlers = [];
      function on(handler) { handlers.unshift(handler); }
      function showAbout() { if (${leaks}) on(() => "about"); }
      function showHome() { for (let row = 0; row < 20; row++) on(() => row); }
      function step() {
        handlers.splice(0, 20);
        showAbout();
        showHome();
      }`);
  const [{ growthStack }] = (await hunt(true)).findings;
  expect(growthStack.map(({ line }) => line)).toEqual([3, 4]);
  expect((await hunt(false)).findings).toEqual([]);
});

test("among many holders whose entries live for a few cycles, only the one that leaks is found", async () => {
  const hunt = (leaks: boolean) =>
    rig.huntScript(
      `let seed = 7, cycle = 0;
      const below = (limit) => (seed = (seed * 16807) % 2147483647) % limit;
      const lists = Array.from({ length: 100 }, () => []);
      function step() {
        cycle++;
        lists.forEach((list, index) => {
          for (const entry of list.filter(({ until }) => until <= cycle)) list.splice(list.indexOf(entry), 1);
          for (let count = 10 + below(20); count > 0; count--) list.push({ until: cycle + 1 + below(1 + (index % 6)) });
        });
        if (${leaks}) lists[0].push({ until: Infinity });
      }`,
      { warmUp: 8, iterations: 7 },
    );
  expect((await hunt(true)).findings).toMatchObject([{ confidence: "confirmed", grownAt: { line: 10 } }]);
  expect(await hunt(false)).toMatchObject({ findings: [], hunt: { notes: [] } });
});
