import { expect, test, vi } from "vitest";
import { readProbe } from "../../cli/check/probe-script.ts";
import { useProbeRig } from "../support/probe-page.ts";

const rig = useProbeRig();
const script = (code) => rig.openHtml(`<body><script>\n${code}\n</script>`);

async function sitesByName({ session }) {
  const { collections } = await session.refresh();
  const named = await Promise.all(
    collections.sites.map(async (site) => {
      const { name, frames } = await session.trace(site.stack, site.adopted ? "add" : "create");
      return [name, { ...site, line: frames[0]?.line }];
    }),
  );
  return Object.fromEntries(named);
}

function entriesOf({ session }, site, offset = 0, limit = 50) {
  return session.client.finish("entries", { collection: { instance: site.notable[0].id }, offset, limit });
}

test("groups each kind by the line that made it, and drops what was collected", async () => {
  const page = await script(`const users = new Map([[1, "a"]]);
    const tags = new Set(["x", "y"]);
    const meta = new WeakMap([[document.body, 1]]);
    const seen = new WeakSet().add(document.head).add(document.body);
    window.rows = Array.from({ length: 5 }, () => { const cells = new Map(); return cells.set(1, 2); });`);
  expect(await sitesByName(page)).toMatchObject({
    users: { kind: "Map", live: 1, entries: 1, line: 2, estimated: false },
    tags: { kind: "Set", entries: 2, line: 3 },
    meta: { kind: "WeakMap", entries: 1 },
    seen: { kind: "WeakSet", entries: 2 },
    cells: { live: 5, entries: 5 },
  });
  await page.evaluate("rows.length = 2");
  await page.settle();
  expect((await sitesByName(page)).cells.live).toBe(2);
  await page.evaluate("rows = null");
  await page.settle();
  expect(await sitesByName(page)).not.toHaveProperty("cells");
});

test("files a subclass under its own name, at the line that says new", async () => {
  const page = await script(`class Registry extends Map { constructor() { super(); } get size() { throw 1; } }
    const plugins = new Registry();
    plugins.set("a", 1);`);
  expect((await sitesByName(page)).plugins).toMatchObject({ className: "Registry", line: 3, entries: 1 });
});

test("shows entries as they are, and properties apart from them", async () => {
  const page =
    await script(`const odd = new Map([["1", 0], [1, -0], [NaN, 1n], [-0, { a: [1], get b() {} }]]);
    odd["stray"] = true;`);
  const { rows, properties, total } = await entriesOf(page, (await sitesByName(page)).odd);
  expect(rows.map(({ key, value }) => `${key.text} → ${value.text}`)).toEqual([
    '"1" → 0',
    "1 → -0",
    "NaN → 1n",
    "0 → {a: Array(1), b: (…)}",
  ]);
  expect(total).toBe(4);
  expect(properties).toMatchObject([{ name: "stray", value: { text: "true" } }]);
});

test("lists a weak collection's living keys, symbols too", async () => {
  const page = await script(`const notes = new WeakMap();
    window.keys = [Symbol("token"), { id: 1 }, { id: 2 }, { id: 3 }];
    keys.forEach((key) => notes.set(key, "note"));
    notes.delete(keys[1]);
    keys.pop();`);
  await page.settle();
  const { notes } = await sitesByName(page);
  expect(notes.entries).toBe(2);
  expect((await entriesOf(page, notes)).rows.map(({ key }) => key.text)).toEqual([
    "Symbol(token)",
    "{id: 2}",
  ]);
});

test("remembers the line that added each entry", async () => {
  const page = await script(`const jobs = new Map();
    jobs.set("first", 1);
    jobs.getOrInsert("second", 2);
    jobs.getOrInsertComputed("third", () => 3);
    jobs.set("first", 4);`);
  const { rows } = await entriesOf(page, (await sitesByName(page)).jobs);
  const traces = await Promise.all(rows.map(({ addStack }) => page.session.trace(addStack, "add")));
  expect(traces.map(({ frames }) => frames[0].line)).toEqual([3, 4, 5]);
});

test("sees collections that pass no constructor", async () => {
  const page = await script(`const groups = Map.groupBy([1, 2, 3], (n) => n % 2);
    const both = new Set([1]).union(new Set([2, 3]));
    const copy = structuredClone(groups);
    const { nested } = structuredClone({ nested: groups });
    for (let n = 10; n < 20; n++) nested.set(n, n);`);
  const { collections } = await page.settle();
  expect(collections.sites.map(({ kind, entries, adopted }) => [kind, entries, adopted])).toEqual([
    ["Map", 2, false],
    ["Set", 3, false],
    ["Map", 2, false],
    ["Map", 12, true],
  ]);
});

test("estimates a burst, and says that it is an estimate", async () => {
  const page = await script(
    "window.all = Array.from({ length: 100_000 }, () => { const row = new Map(); return row; });",
  );
  await expect
    .poll(async () => (await sitesByName(page)).row)
    .toMatchObject({ live: 100_000, estimated: true });
});

test("a line that repeats in a burst is still counted exactly, and a new line there keeps its callers", async () => {
  const page = await script(`const owners = new WeakMap();
    function makeRow() { const row = new Map(); owners.set(row, 1); return row; }
    function makeIndex() { const index = new Set(); return index; }
    window.kept = [Array.from({ length: 150 }, makeRow), makeIndex()];`);
  const { row, owners, index } = await sitesByName(page);
  expect(row).toMatchObject({ live: 150, estimated: false, line: 3 });
  expect(owners).toMatchObject({ entries: 150, estimated: false });
  const linesOf = async (stack) => (await page.session.trace(stack, "create")).frames.map(({ line }) => line);
  expect(await linesOf(index.notable[0].createdStack)).toEqual([4, 5]);
  expect(await linesOf(owners.notable[0].addStack)).toEqual([3, 5]);
});

test("in a burst into one Map, its first entries and some later ones have their line, as has another Map's", async () => {
  const url = rig.server.page(`<script>
    const busy = new Map();
    const quiet = new Map();
    for (let n = 0; n < 200; n++) busy.set(n, n);
    quiet.set("one", 1);
  </script>`);
  // With the clock stopped, this is a burst however slow the machine is.
  const page = await rig.open(url, {
    probe: false,
    initScript: `performance.now = () => 0;${await readProbe()}`,
  });
  const { busy, quiet } = await sitesByName(page);
  const hasLine = async (site) => (await entriesOf(page, site, 0, 200)).rows.map((row) => "addStack" in row);
  const lines = await hasLine(busy);
  expect(lines.slice(0, 40)).not.toContain(false);
  expect(lines.slice(60).filter(Boolean)).toHaveLength(20);
  expect(await hasLine(quiet)).toEqual([true]);
});

test("finds a growing Map born among a million temporary ones", async () => {
  const page = await script(`let survivor;
    for (let n = 0; n < 1_000_000; n++) {
      const made = new Map();
      made.set(n, n);
      if (n === 654_321) survivor = made;
      if (survivor && n % 1_000 === 0) survivor.set(n, n);
    }`);
  const { collections } = await page.settle();
  const largest = collections.sites.flatMap(({ notable }) => notable).sort((a, b) => b.size - a.size)[0];
  expect(largest.size).toBe(await page.evaluate("survivor.size"));
  expect((await page.session.trace(largest.addStack, "add")).name).toBe("survivor");
});

test("pages to the end of a million entries", async () => {
  const page = await script("const big = new Map(); for (let n = 0; n < 1e6; n++) big.set(n, n * 2);");
  const { big } = await sitesByName(page);
  for (const offset of [999_998, 500_000, 500_002, 500_001]) {
    const { rows, total } = await entriesOf(page, big, offset, 2);
    expect([total, ...rows.map(({ key }) => key.text)]).toEqual([1e6, `${offset}`, `${offset + 1}`]);
  }
  expect(page.session.state.page.capsReached).toContain("scannedEntries");
});

test("where every step outlasts a slice, answers come in many parts and are the same", async () => {
  const url = rig.server.page(`<script>
    const wanted = Object.fromEntries(Array.from({ length: 30 }, (_, n) => ["key" + n, { n }]));
    const rows = new Map(Array.from({ length: 1_100 }, (_, n) => [n, n === 1_050 ? wanted : { n }]));
  </script>`);
  const answersWith = async (clock) => {
    const page = await rig.open(url, { probe: false, initScript: clock + (await readProbe()) });
    const { client } = page.session;
    const [instance, handle] = await page.evaluate("[__KEYHOLE__.idOf(rows), __KEYHOLE__.handle(wanted)]");
    const calls = vi.spyOn(client, "call");
    const textsOf = ({ rows }) => rows.map(({ name, key, value }) => `${name ?? key.text} ${value.text}`);
    const entriesFrom = (offset) => client.finish("entries", { collection: { instance }, offset, limit: 20 });
    const answers = [
      ...(await Promise.all([0, 990, 1_090].map(entriesFrom))).map(textsOf),
      textsOf(await client.finish("properties", { handle, offset: 5, limit: 20 })),
      await client.finish("holders", { handle }),
    ];
    return { answers, calls: calls.mock.calls.length };
  };
  const whole = await answersWith("performance.now = () => 0;");
  const sliced = await answersWith("{ let time = 0; performance.now = () => (time += 3); }");
  expect(whole.answers.map(({ length }) => length)).toEqual([20, 20, 10, 20, 1]);
  expect(sliced.answers).toEqual(whole.answers);
  expect(whole.calls).toBe(5);
  expect(sliced.calls).toBeGreaterThan(70);
});

test("stores objects and primitives for the Console, and finds an element's holders", async () => {
  const page = await script(`const temp1 = "taken"; window.temp2 = "taken";
    const byName = new Map([["long", "x".repeat(999)], ["body", document.body]]);
    const marked = new WeakSet([document.body]);`);
  const { byName, marked } = await sitesByName(page);
  const { client } = page.session;
  const collection = { instance: byName.notable[0].id };
  const name = await client.call("store", { value: { collection, entry: 0, part: "value" } });
  expect(await page.evaluate(`[window.${name}.length, temp2]`)).toEqual([999, "taken"]);
  const { handle } = (await entriesOf(page, byName)).rows[1].value;
  expect(await client.finish("holders", { handle })).toMatchObject([
    { site: byName.id, as: "value" },
    { site: marked.id, as: "key" },
  ]);
});
