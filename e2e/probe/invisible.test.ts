import fc from "fast-check";
import { expect, test } from "vitest";
import { readProbe } from "../../cli/check/probe-script.ts";
import { useProbeRig } from "../support/probe-page.ts";

const rig = useProbeRig();
const PAGE = '<body><script src="/e2e/probe/pages/operations.js"></script>';

const METHODS = {
  Map: ["set", "get", "has", "delete", "clear", "entries", "forEach", "getOrInsert", "getOrInsertComputed"],
  Set: ["add", "has", "delete", "values", "union", "intersection", "difference", "symmetricDifference"],
  WeakMap: ["set", "get", "has", "delete", "getOrInsert", "getOrInsertComputed"],
  WeakSet: ["add", "has", "delete"],
};
const MAKERS = ["new", "call", "foreign", "foreignTarget", "functionTarget", "clone", "groupBy", "subclass"];
const args = fc.array(fc.nat(999), { maxLength: 3 });
const operation = fc.constantFrom(...Object.keys(METHODS)).chain((kind) =>
  fc.oneof(
    { weight: 1, arbitrary: fc.record({ kind: fc.constant(kind), make: fc.constantFrom(...MAKERS), args }) },
    {
      weight: 3,
      arbitrary: fc.record({
        kind: fc.constant(kind),
        method: fc.constantFrom(...METHODS[kind]),
        receiver: fc.nat(999),
        args,
      }),
    },
  ),
);

async function bareAndWrapped(html = PAGE) {
  const url = rig.server.page(html);
  return [await rig.open(url, { probe: false }), await rig.open(url)];
}

// The first runs are recorded in full; the later ones overrun the budgets, and so take the fast paths.
test("random operations give the same results, errors and calls as native ones", async () => {
  const [bare, wrapped] = await bareAndWrapped();
  const operations = fc.array(operation, { minLength: 300, maxLength: 300 });
  await fc.assert(
    fc.asyncProperty(operations, async (list) => {
      const script = `play(${JSON.stringify(list)})`;
      expect(await wrapped.evaluate(script)).toEqual(await bare.evaluate(script));
    }),
    { seed: 6, numRuns: 40, endOnFailure: true },
  );
  expect((await wrapped.session.refresh()).collections.sites.length).toBeGreaterThan(4);
});

test("built-ins keep their descriptors, names, lengths and source text", async () => {
  const [bare, wrapped] = await bareAndWrapped();
  const [[bareGlobals, ...bareRest], [globals, ...rest]] = [
    await bare.evaluate("describeBuiltIns()"),
    await wrapped.evaluate("describeBuiltIns()"),
  ];
  expect(rest).toEqual(bareRest);
  const added = globals.filter(([name]) => !bareGlobals.some(([known]) => known === name));
  expect(added.filter(([, { enumerable }]) => enumerable)).toEqual([]);
  expect(added.map(([name]) => name)).toContain("__KEYHOLE__");
  expect(globals.filter((global) => !added.includes(global))).toEqual(bareGlobals);
});

test("a page's own patch of `add` still sees what a constructor adds", async () => {
  const page = await rig.openHtml(`<script>
    const seen = [], { add } = Set.prototype;
    Set.prototype.add = function (item) { seen.push(item); return add.call(this, item); };
    new Set([1, 2]);
  </script>`);
  expect(await page.evaluate("seen")).toEqual([1, 2]);
});

test("loading the probe twice changes nothing", async () => {
  const page = await rig.openHtml(
    "<script>const first = new Map(), before = [Map, Map.prototype.set]</script>",
  );
  await page.evaluate(await readProbe());
  await page.evaluate("window.second = new Map()");
  expect(await page.evaluate("before[0] === Map && before[1] === Map.prototype.set")).toBe(true);
  expect((await page.session.refresh()).collections.sites.map(({ live }) => live)).toEqual([1, 1]);
});

const LIBRARIES = ["lodash", "core-js", "ses", "zone", "immer", "mobx", "vue"];

test.each(LIBRARIES)("%s behaves as on the bare page", async (library) => {
  const script = await rig.server.bundle(`e2e/probe/pages/${library}.js`, {
    build: {
      minify: false,
      sourcemap: false,
      rolldownOptions: { treeshake: false, output: { strict: true } },
    },
  });
  const [bare, wrapped] = await bareAndWrapped(`<body><script src="${script}"></script>`);
  expect(bare.errors).toEqual([]);
  const expected = await bare.evaluate("observe()");
  expect(Object.entries(expected).filter(([, holds]) => holds !== true)).toEqual([]);
  expect(await wrapped.evaluate("observe()")).toEqual(expected);
  await wrapped.evaluate("window.late = new Map(); for (let n = 0; n < 300; n++) late.set(n, n)");
  const { collections } = await wrapped.session.refresh();
  expect(collections.sites.map(({ kind, entries }) => `${kind} ${entries}`)).toContain("Map 300");
  expect(await wrapped.findings()).toEqual([]);
  expect(wrapped.errors).toEqual([]);
});
