import { describe, expect, test } from "vitest";
import { measureShims } from "../../core/rules/shims/shim-rules.ts";
import { leakCaseUrl, runCycles } from "../support/leak-cases.ts";
import { useProbeRig } from "../support/probe-page.ts";
import {
  bundleTag,
  deepScan,
  hiding,
  packagesTag,
  packageTag,
  settledShims,
  withRemoved,
} from "./shim-rig.ts";

const rig = useProbeRig();

async function openSpecimens() {
  const page = await rig.openHtml(`<main></main>${await bundleTag(rig, "specimens.ts")}`);
  await page.session.refresh();
  return page;
}

async function suspectedKeys(page, offset = 0) {
  const [{ id }] = await settledShims(page);
  return page.session.client.call("shimKeys", { shim: id, suspected: true, offset, limit: 100 });
}

describe("keys kept only by a shim", () => {
  const openPolyfilled = (body = "") =>
    rig.openHtml(`${packageTag("es6-collections/index.js")}${body}`, hiding("WeakMap"));

  test("are listed with preview, age and line, without the keys still in use", async () => {
    const page = await openPolyfilled(`<main></main><script>const map = new WeakMap();
      map.set(document.querySelector("main"), 1);
      ${withRemoved(6, "(item, n) => map.set(Object.assign(item, { id: n }), 1)")}</script>`);
    const { total, rows } = await suspectedKeys(page, 4);
    expect(total).toBe(6);
    expect(rows).toMatchObject([
      { key: { text: '<li id="4">', detached: true }, fault: "detached" },
      { key: { text: '<li id="5">' } },
    ]);
    expect(rows[0].seenAt).toBeGreaterThan(0);
    expect(rows[0].seenAt).toBeLessThan(page.session.state.page.now);
    expect((await page.session.trace(rows[0].addStack, "add")).frames[0].line).toBe(3);

    await page.evaluate("map.clear()");
    expect(await page.findings()).toEqual([]);
  });

  test("are not suspected once their map is garbage, and the probe keeps neither", async () => {
    const page = await openPolyfilled();
    await page.evaluate(`window.map = new WeakMap(); const refs = [new WeakRef(map)];
      ${withRemoved(6, "(item) => { map.set(item, 1); refs.push(new WeakRef(item)) }")}`);
    expect((await suspectedKeys(page)).total).toBe(6);
    await deepScan(page);
    await page.evaluate("window.map = null");
    expect(await settledShims(page)).toMatchObject([{ instances: 0, keys: 0 }]);
    expect(await page.evaluate("refs.filter((ref) => ref.deref()).length")).toBe(0);
  });

  test("are counted past what the probe can list", async () => {
    const page = await openPolyfilled();
    await page.evaluate(
      "const map = new WeakMap(); for (let n = 0; n < 6000; n++) map.set({}, n); undefined",
    );
    expect(await settledShims(page)).toMatchObject([{ keys: 6000, partial: true }]);
    expect(page.session.state.page.capsReached).toContain("weakKeys");
    expect(await page.session.suspects()).toEqual([]);
  });

  test("are all found in a store that was filled unseen", async () => {
    const page = await rig.openHtml(`${await bundleTag(rig, "specimens.ts")}<script>
      window.map = new bundle.BucketMap({ getBucketName: ({ id }) => id % 7 });
      ${withRemoved(1500, "(item, id) => map.set(Object.assign(item, { id }), 1)")}</script>`);
    expect(await settledShims(page)).toMatchObject([{ keys: 1500, detached: 1500, partial: false }]);
  });

  test("are not recorded while the probe is told to look away", async () => {
    const page = await openPolyfilled();
    await page.evaluate("const map = new WeakMap(); __KEYHOLE__.unobserved(() => void map.set({}, 1))");
    expect(await settledShims(page)).toMatchObject([{ instances: 0 }]);
  });

  test("make ComponentMap a suspect without a WeakMap, and not with one", async () => {
    const page = await rig.openHtml(`${await packagesTag(rig)}<script>
      const ComponentMap = load["component-map"]();
      const leaky = new ComponentMap(), clean = new ComponentMap({ WeakMap });
      setInterval(() => {
        clean.set(function Row() {}, 1);
        leaky.set(function Row() {}, 1);
      }, 50);</script>`);
    await expect.poll(() => page.findings()).toHaveLength(1);
    const [finding] = await page.findings();
    expect(finding).toMatchObject({ kind: "shim-keys", grownAt: { line: 6 } });
    expect(finding.samples[0]).toBe("ƒ Row()");
    expect(await settledShims(page)).toMatchObject([{ design: "buckets", instances: 1 }]);
  });
});

describe("values orphaned in a central cache", () => {
  test("are listed under the key that they had, and not when deleted in time", async () => {
    const page = await openSpecimens();
    await page.evaluate(`const map = new bundle.CentralCacheMap();
      ${withRemoved(9, "(item) => map.set(item, {}).delete(item)")}`);
    expect(await page.findings()).toEqual([]);
    await page.evaluate("for (let n = 0; n < 6; n++) map.set({ user: n }, [n]); undefined");
    const { rows } = await suspectedKeys(page);
    expect(rows).toHaveLength(6);
    expect(rows[2]).toMatchObject({
      fault: "orphaned",
      key: { type: "collected" },
      value: { type: "object" },
    });
    expect(rows[2].key.text).toContain("user: 2");
    expect(await page.findings()).toMatchObject([{ kind: "shim-orphaned-values", count: 6 }]);
  });

  test("are none where jQuery removes its own elements and reuses their ids", async () => {
    const page = await rig.openHtml(`<main></main>${packageTag("jquery1/dist/jquery.js")}`);
    for (let round = 0; round < 2; round++) {
      await page.evaluate(
        `$("main").empty(); ${withRemoved(9, `(item) => $(item).appendTo("main").data("n", 1)`)}`,
      );
      expect(await settledShims(page)).toMatchObject([{ keys: 9, orphaned: 0, detached: 0 }]);
    }
  });

  test.each([
    ["leaky", 1],
    ["fixed", 0],
  ])("in the %s jQuery 2's private caches are found by a deep scan", async (variant, caches) => {
    const page = await rig.open(leakCaseUrl(rig.server, "jquery2-data", variant));
    await page.evaluate(runCycles(6));
    await deepScan(page);
    await page.evaluate(runCycles(2));
    const findings = await page.findings();
    expect(findings).toMatchObject(
      Array(caches).fill({
        kind: "shim-orphaned-values",
        name: "jQuery… cache",
        count: 8,
        holds: [{ name: "jQuery… cache" }],
      }),
    );
  });
});

describe("values on a key", () => {
  test.each([
    ["weakmap-polyfill", `load["weakmap-polyfill"]()`],
    ["es6-weak-map", `load["es6-weak-map/implement"]()`],
    ["weakmap", "window.WeakMap = load.weakmap()"],
    ["weak-map", `window.WeakMap = load["weak-map"]()`],
    ["core-js", `load["core-js/weak-map"]()`],
    ["weakmap-shim", `window.WeakMap = load["weakmap-shim"]()`],
  ])("of %s outlive their map, and never leak the key", async (_name, install) => {
    const page = await rig.openHtml(
      `${await packagesTag(rig)}<script>${install}</script>`,
      hiding("WeakMap"),
    );
    await page.evaluate(`const map = new WeakMap(), host = { name: "host" }, held = [];
      ${withRemoved(9, "(item) => map.set(item, { item })")};
      ${withRemoved(9, "(item) => { map.set(item, 1); held.push(item) }")};
      ${withRemoved(9, "() => { const passing = new WeakMap(); passing.set(host, {}); passing.delete(host) }")}`);
    expect(await settledShims(page)).toMatchObject([{ instances: 1, keys: 9 }]);
    expect(await page.session.suspects()).toEqual([]);

    await page.evaluate(withRemoved(7, "(_, n) => new WeakMap().set(host, { n })"));
    expect(await page.findings()).toMatchObject([{ kind: "shim-outliving-values", count: 7 }]);
    expect((await suspectedKeys(page)).rows[6]).toMatchObject({
      fault: "outliving",
      value: { text: "{n: 6}" },
    });
  });

  test("are suspected as they pile up, where the maps cannot be seen", async () => {
    const page = await rig.openHtml(`${await packagesTag(rig)}
      <script>const make = load["weakmap-shim"](), host = {};</script>`);
    await page.evaluate(withRemoved(4, "() => make().set(host, {})"));
    expect(await page.findings()).toEqual([]);
    expect(measureShims(page.session.state)).toMatchObject([{ count: 4 }]);
    await page.evaluate(withRemoved(20, "() => make().set(host, {})"));
    expect(await page.findings()).toMatchObject([{ kind: "shim-outliving-values", count: 24 }]);
  });
});

describe("weak-value and composite collections", () => {
  test("a Map of WeakRefs shows targets and dead entries, and is a suspect once those pile up", async () => {
    const page = await openSpecimens();
    await page.evaluate(`const kept = { kept: true }, refs = new Map([["kept", new WeakRef(kept)]]);
      ${withRemoved(3, "(_, n) => refs.set(n, new WeakRef({}))")}`);
    expect(await page.findings()).toEqual([]);
    const collection = { instance: await page.evaluate("__KEYHOLE__.idOf(refs)") };
    const { rows } = await page.session.client.finish("entries", { collection, offset: 0, limit: 2 });
    expect(rows.map(({ value }) => value.text)).toEqual(["WeakRef → {kept: true}", "WeakRef → (collected)"]);

    await page.evaluate(
      withRemoved(30, "(_, n) => refs.set(n, n % 2 ? new WeakRef({}) : { ref: new WeakRef({}), n })"),
    );
    expect(await page.findings()).toMatchObject([{ kind: "dead-weak-refs", count: 30 }]);
  });

  test("dead WeakRefs are no suspect until the page's finalizers have had time to drop them", async () => {
    const page = await openSpecimens();
    await page.evaluate(`const refs = new Set(); ${withRemoved(30, "() => refs.add(new WeakRef({}))")}`);
    const kindsAtNextLook = async () => {
      await page.session.refresh();
      return (await page.session.suspects()).map(({ kind }) => kind);
    };
    await page.collectGarbage();
    expect([await kindsAtNextLook(), await kindsAtNextLook()]).toEqual([[], ["dead-weak-refs"]]);
  });

  test.each([
    ["WeakerMap", "(item, n) => made.set(n, item)"],
    ["RealWeakerMap", "(item, n) => made.set(n, item)"],
    ["WeakerSet", "(item) => made.add(item)"],
    ["RealWeakerSet", "(item) => made.add(item)"],
    ["WeakArrayMap", "(item) => made.set([document.body, item], {})"],
  ])("%s is neither a shim nor a suspect", async (name, add) => {
    const page = await openSpecimens();
    await page.evaluate(`window.made = new bundle.${name}(); ${withRemoved(60, add)}`);
    expect(await settledShims(page)).toEqual([]);
    expect(await page.findings()).toEqual([]);
  });
});
