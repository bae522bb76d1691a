import { describe, expect, test } from "vitest";
import { lineOf } from "../support/lines.ts";
import { useHuntRig } from "./hunt-rig.ts";

const rig = useHuntRig();

/** Above this many objects the heap is not listed in every cycle. */
const LARGE_HEAP = "window.ballast = Array.from({ length: 25_000 }, (_, id) => ({ id }));";

/** A store that copies on every change. The home view's rows release their entries, and the other view may not. */
const storeOfTwoViews = (leaks: boolean, heap: string) => `${heap}
  const store = { list: [], byId: {}, byKey: new Map() }, undo = { frozen: Object.freeze([]) };
  const acquirers = [
    function inList(entry) {
      store.list = [...store.list, entry];
      return () => (store.list = store.list.filter((each) => each !== entry));
    },
    function inObject(entry) {
      store.byId = { ...store.byId, [entry.id]: entry };
      return () => { const { [entry.id]: _, ...rest } = store.byId; store.byId = rest; };
    },
    function inMap(entry) {
      store.byKey = new Map(store.byKey).set(entry.id, entry);
      return () => (store.byKey = new Map(store.byKey)).delete(entry.id);
    },
    function inFrozen(entry) {
      undo.frozen = Object.freeze([entry, ...undo.frozen]);
      return () => (undo.frozen = Object.freeze(undo.frozen.filter((each) => each !== entry)));
    },
  ];
  let lastId = 0, visits = 0, releases = [];
  const acquireAll = (view) => acquirers.map((acquire) => acquire({ id: view + ++lastId }));
  function showHome() {
    for (let row = [12, 30, 9, 24, 16][visits++ % 5]; row > 0; row--) releases.push(...acquireAll("home"));
  }
  function showAbout() {
    const own = acquireAll("about");
    if (${!leaks}) for (const release of own) release();
  }
  function step() {
    for (const release of releases.splice(0)) release();
    showAbout();
    showHome();
  }
  acquireAll("menu"), acquireAll("menu"), acquireAll("menu"), acquireAll("menu");
  showHome();`;

describe.each([
  ["small", ""],
  ["large", LARGE_HEAP],
])("on a %s heap, among passing entries of a store that is copied", (_, heap) => {
  test("plain data that stays is found, and no passing entry is blamed", async () => {
    const source = storeOfTwoViews(true, heap);
    const { findings } = await rig.huntScript(source, { iterations: 4 });
    const found = Object.fromEntries(findings.map((finding) => [finding.name, finding]));
    expect(Object.keys(found).sort()).toEqual(["byKey", "store.byId", "store.list", "undo.frozen"]);
    const callersOf = ({ growthStack }) => growthStack.map(({ functionName }) => functionName).join();
    for (const finding of findings) {
      const { name, confidence, growth, samples } = finding;
      expect([confidence, growth.perCycle], name).toEqual(["confirmed", 1]);
      expect(samples.join() + callersOf(finding), name).not.toMatch(/home|menu/i);
    }
    expect(found["store.list"].grownAt.line).toBe(lineOf(source, "[...store.list"));
    expect(found["store.list"].remedy).toContain(`(app.js:${lineOf(source, "store.list.filter")}`);
    expect(callersOf(found["undo.frozen"])).toMatch(/^inFrozen,.*showAbout/);
  });

  test("nothing is found if all are released", async () => {
    expect(await rig.huntScript(storeOfTwoViews(false, heap), { iterations: 4 })).toMatchObject({
      findings: [],
      hunt: { notes: [] },
    });
  });
});

test("among many copied lists whose entries live for a few cycles, only the one that leaks is found", async () => {
  const hunt = (leaks: boolean) =>
    rig.huntScript(
      `let seed = 7, cycle = 0;
      const below = (limit) => (seed = (seed * 16807) % 2147483647) % limit;
      const lasting = () => Array.from({ length: 30 }, () => ({ until: Infinity }));
      const lists = Array.from({ length: 60 }, lasting);
      function step() {
        cycle++;
        lists.forEach((list, index) => {
          const added = Array.from({ length: 10 + below(20) }, () => ({ until: cycle + 1 + below(1 + (index % 4)) }));
          if (${leaks} && index === 0) added.push({ until: Infinity, view: "about" });
          lists[index] = [...list.filter(({ until }) => until > cycle), ...added];
        });
      }`,
      { warmUp: 8, iterations: 7 },
    );
  expect((await hunt(true)).findings).toMatchObject([
    { confidence: "confirmed", samples: [expect.stringContaining("about")] },
  ]);
  expect(await hunt(false)).toMatchObject({ findings: [], hunt: { notes: [] } });
});

test("on a large heap, a copy is followed whose predecessor is unknown or still kept", async () => {
  const hunt = (leaks: boolean) =>
    rig.huntScript(
      `${LARGE_HEAP}
      const editor = { past: [], present: { text: "" } }, hook = { current: [], alternate: [] };
      function step() {
        editor.past = [...editor.past.slice(${leaks} ? 0 : -1), editor.present];
        editor.present = { text: "edited" };
        hook.alternate = hook.current;
        hook.current = [...hook.current.slice(${leaks} ? 0 : -1), { label: "item" }];
      }`,
      { iterations: 7 },
    );
  const { findings } = await hunt(true);
  expect(findings.map(({ name, confidence }) => [name, confidence]).sort()).toEqual([
    ["editor.past", "confirmed"],
    ["hook.current", "confirmed"],
  ]);
  expect((await hunt(false)).findings).toEqual([]);
});

test.each([
  [
    "made anew in each copy",
    "[]",
    "state = { all: [...state.all.map((each) => ({ ...each })), note] };",
    "state = { all: [] };",
  ],
  [
    "spread over buckets",
    "Array.from({ length: 64 }, () => [])",
    "state.all[note.id % 64].push(note);",
    "state.all[note.id % 64].pop();",
  ],
])(
  "plain objects that pile up, %s, are suspected though no holder keeps pace",
  async (_, empty, add, remove) => {
    const hunt = (leaks: boolean) =>
      rig.huntScript(`${LARGE_HEAP}
      let state = { all: ${empty} }, lastId = 0;
      function step() {
        const note = { id: ++lastId, text: "hello" };
        ${add}
        ${leaks ? "" : remove}
      }`);
    expect((await hunt(true)).findings).toMatchObject([
      {
        confidence: "suspected",
        growth: { perCycle: 1 },
        path: expect.stringMatching(/^state\.all\[/),
        summary: expect.stringMatching(/^Objects like `\{id: \d+, text: "hello"\}` pile up/),
      },
    ]);
    expect(await hunt(false)).toMatchObject({ findings: [], hunt: { cycles: 3 } });
  },
);
