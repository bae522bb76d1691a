import { expect, onTestFinished, test, vi } from "vitest";
import { useHuntRig } from "./hunt-rig.ts";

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
  "growth that falls back": `
    const batch = [];
    let sent = 0;
    const step = () => { if (batch.push(++sent) > 3) batch.length = 0; };`,
};

test.each(Object.entries(BOUNDED))("%s raises nothing", async (_, source) => {
  const { findings, hunt } = await rig.huntScript(source);
  expect(findings).toEqual([]);
  expect(hunt).toMatchObject({ collected: true, deepScan: true, notes: [] });
});

test("the default warm-up fills a cache of 40 that takes one entry a cycle", async () => {
  // With the clock stopped the warm-up is as long as on a quick machine.
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const source = "const recent = []; const step = () => { if (recent.push({}) > 40) recent.shift(); };";
  expect(await rig.huntScript(source, { warmUp: undefined })).toMatchObject({
    findings: [],
    hunt: { warmUpCycles: 50 },
  });
  expect((await rig.huntScript(source)).findings).toMatchObject([{ name: "recent" }]);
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
