import { describe, expect, test } from "vitest";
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

const FILL =
  "for (const key of (window.keys = [{}, {}, {}])) if (!map.has(key)) map.set(key, { key: 1 }); undefined";

async function openWith(fixture, script, options = {}) {
  const tag = await (fixture === "packages.cjs" ? packagesTag(rig) : bundleTag(rig, fixture));
  return rig.openHtml(`${tag}<script>${script}</script>`, options);
}

describe("a package that replaces the global WeakMap", () => {
  test.each([
    ["es6-collections", "parallel-arrays", `load["es6-collections"]()`],
    ["weakmap-polyfill", "pair-property", `load["weakmap-polyfill"]()`],
    ["es6-weak-map", "value-property", `load["es6-weak-map/implement"]()`],
    ["weakmap", "hidden-locker", "window.WeakMap = load.weakmap()"],
    ["weak-map", "hidden-record", `window.WeakMap = load["weak-map"]()`],
    ["core-js", "hidden-record", `load["core-js/weak-map"]()`],
    ["weakmap-shim", "value-of", `window.WeakMap = load["weakmap-shim"]()`],
  ])("%s is recognised as %s", async (_name, design, install) => {
    const page = await openWith("packages.cjs", install, hiding("WeakMap"));
    await page.evaluate(`const map = new WeakMap(); ${FILL}`);
    const shims = await settledShims(page);
    expect(shims).toMatchObject([{ design, replaces: "WeakMap", label: "WeakMap", instances: 1, keys: 3 }]);
    const { frames } = await page.session.trace(shims[0].definedStack, "create");
    expect((frames[0].original ?? frames[0]).url).toContain("node_modules");
    expect(await page.session.suspects()).toEqual([]);

    expect(await page.evaluate("[map.get(keys[0]), map.delete(keys[0]), map.has(keys[0])]")).toEqual([
      { key: 1 },
      true,
      false,
    ]);
    expect(await settledShims(page)).toMatchObject([{ keys: 2 }]);
    expect(page.errors).toEqual([]);
  });

  test("is listed before its first use, also when it prints as native code", async () => {
    const page = await rig.openHtml(packageTag("weakmap/weakmap.js"), hiding("WeakMap"));
    const printed = "[String(WeakMap), String(WeakMap.prototype.set)]";
    expect(await page.evaluate(printed)).toEqual([
      "function WeakMap() { [native code] }",
      "function set() { [native code] }",
    ]);
    const shims = await settledShims(page);
    expect(shims).toMatchObject([{ replaces: "WeakMap", design: "unknown", instances: 0 }]);
    expect((await page.session.trace(shims[0].definedStack, "create")).frames[0].url).toContain("weakmap.js");
  });

  test("looks to the page as it does without the probe", async () => {
    const html = `<script>delete window.WeakMap</script>${packageTag("es6-collections/index.js")}`;
    const look = `{
      const { indexOf } = Array.prototype;
      const map = new WeakMap().set({}, 1);
      const shape = (owner, name) => {
        const { value, ...rest } = Object.getOwnPropertyDescriptor(owner, name);
        return [rest, value.name, value.length, String(value)];
      };
      let thrown;
      try { map.set(1, 1) } catch (error) { thrown = error.message }
      [shape(window, "WeakMap"), shape(window, "Map"), shape(WeakMap.prototype, "set"), shape(Object, "defineProperty"),
        Reflect.ownKeys(map), map.constructor === WeakMap, indexOf === Array.prototype.indexOf, thrown]
    }`;
    const [probed, bare] = [await rig.openHtml(html), await rig.openHtml(html, { probe: false })];
    expect(await probed.evaluate(look)).toEqual(await bare.evaluate(look));
    expect(await settledShims(probed)).toMatchObject([{ design: "parallel-arrays" }]);
  });

  test("is followed with all four natives hidden, and the probe keeps working", async () => {
    const kinds = ["Map", "Set", "WeakMap", "WeakSet"];
    const page = await rig.openHtml(packageTag("es6-collections/index.js"), hiding(...kinds));
    await page.evaluate(`const made = [new Map(), new Set(), new WeakMap(), new WeakSet()];
      ${withRemoved(6, "(item) => made.forEach((each) => each.set ? each.set(item, 1) : each.add(item))")}`);
    await deepScan(page);
    expect(await settledShims(page)).toMatchObject(
      kinds.map((replaces) => ({ replaces, keys: 6, detached: 6 })),
    );
    expect(page.session.state.page.hidden).toEqual(kinds);
    expect(page.errors).toEqual([]);
  });

  test("with its arrays in a closure is known by the array that it searches", async () => {
    const page = await rig.openHtml(`<script>
      window.WeakMap = function () {
        let a = [], b = [];
        this.compact = () => { a = a.slice() };
        this.has = (key) => a.indexOf(key) >= 0;
        this.set = (key, value) => { if (!this.has(key)) { a.push(key); b.push(value) } };
      }</script>`);
    await page.evaluate(`const map = new WeakMap(); ${withRemoved(6, "(item) => map.set(item, 1)")}`);
    expect(await settledShims(page)).toMatchObject([{ design: "parallel-arrays", detached: 6 }]);
    await page.evaluate("map.compact()");
    expect(await settledShims(page)).toMatchObject([{ keys: 6, detached: 6 }]);
    expect(await page.evaluate("map instanceof WeakMap && map.constructor === WeakMap")).toBe(true);
  });
});

describe("a bundled shim that touches no global", () => {
  test.each([
    ["component-map", "buckets", `new (load["component-map"]())()`],
    ["es6-weak-map", "value-property", `new (load["es6-weak-map"]())()`],
    ["weakmap", "hidden-locker", "new (load.weakmap())()"],
  ])("%s is recognised as %s from its first key", async (_name, design, make) => {
    const page = await openWith("packages.cjs", `const map = ${make}; ${FILL}`);
    expect(await settledShims(page)).toMatchObject([{ design, instances: 1, keys: 3 }]);
  });

  test.each([
    ["weak-map", "hidden-record", "packages.cjs", `new (load["weak-map"]())()`],
    ["weakmap-shim", "value-of", "packages.cjs", `load["weakmap-shim"]()()`],
    ["PairPropertyMap", "pair-property", "specimens.ts", "new bundle.PairPropertyMap()"],
    ["HiddenLockerMap", "hidden-locker", "specimens.ts", "new bundle.HiddenLockerMap()"],
  ])("%s is recognised as %s by its marks", async (name, design, fixture, make) => {
    const script = `const map = ${make}; window.bundle = null; ${FILL}`;
    const page = await openWith(fixture, script, name === "weak-map" ? hiding("WeakMap") : {});
    expect(await settledShims(page)).toMatchObject([{ design, instances: 0, keys: 3 }]);
    expect(await page.session.suspects()).toEqual([]);
  });

  test("is found with the keys it already has, where a global leads to it", async () => {
    const script = `window.app = { ui: { styles: new bundle.ComponentMap() } }; const map = app.ui.styles; ${FILL}`;
    const page = await openWith("specimens.ts", script);
    expect(await settledShims(page)).toMatchObject([
      { design: "buckets", path: "window.app.ui.styles", field: "keys", instances: 1, keys: 3 },
    ]);
  });

  test.each([
    ["a closure", "bundle.ParallelArrayMap()", "parallel-arrays"],
    ["buckets", "new bundle.BucketMap({ getBucketName: (key) => key.localName })", "buckets"],
    [
      "private fields",
      `new (class { #b = []; #a = []; get() {} has(k) { return this.#a.includes(k) } delete() {} set(k, v) { this.#a.push(k); this.#b.push(v) } })()`,
      "parallel-arrays",
    ],
  ])("with its keys in %s is found by a deep scan", async (_name, make, design) => {
    const fill = withRemoved(6, "(item, n) => map.set(item, n)");
    const page = await openWith("specimens.ts", `const map = ${make}; window.bundle = null; ${fill}`);
    expect(await settledShims(page)).toEqual([]);
    await deepScan(page);
    expect(await settledShims(page)).toMatchObject([{ design, instances: 1, keys: 6, detached: 6 }]);
    await page.evaluate(fill);
    expect(await page.findings()).toMatchObject([{ kind: "shim-keys", count: 12 }]);
  });
});

describe("data kept for elements", () => {
  const USE = `for (const item of document.querySelectorAll("li")) $(item).data("row", {})`;
  const LIST = "<li></li><li></li><li></li>";

  test.each([
    ["jquery1", { design: "central-cache", label: "jQuery.cache", instances: 1, keys: 3 }],
    ["jquery", { design: "element-data", label: "jQuery", keys: 3 }],
  ])("%s is recognised, and not suspected while its elements are shown", async (name, row) => {
    const page = await rig.openHtml(`${LIST}${packageTag(`${name}/dist/jquery.js`)}<script>${USE}</script>`);
    expect(await settledShims(page)).toMatchObject([row]);
    expect(await page.session.suspects()).toEqual([]);
    expect(await page.evaluate(`Object.keys($("li")[0]).length + JSON.stringify($("li").data())`)).toBe(
      '1{"row":{}}',
    );
  });

  test("a bundled jQuery 1 shows by its marks, and a deep scan finds its cache and its orphans", async () => {
    const script = `const $ = load.jquery1(); $.noConflict(true); ${USE}; ${withRemoved(7, `(item) => $(item).data("n", 1)`)}`;
    const page = await rig.openHtml(`${LIST}${await packagesTag(rig)}<script>${script}</script>`);
    expect(await settledShims(page)).toMatchObject([{ design: "central-cache", instances: 0, keys: 3 }]);
    await deepScan(page);
    expect(await settledShims(page)).toMatchObject([{ field: "cache", instances: 1, keys: 10, orphaned: 7 }]);
  });

  test("AngularJS's cache is recognised by the same shape", async () => {
    const script = `const $ = angular.element; ${USE}`;
    const page = await rig.openHtml(
      `${LIST}${packageTag("angular/angular.min.js")}<script>${script}</script>`,
    );
    expect(await settledShims(page)).toMatchObject([
      { design: "central-cache", label: "angular.element.cache" },
    ]);
    await page.evaluate(withRemoved(6, `(item) => $(item).data("n", 1)`));
    expect(await page.findings()).toMatchObject([{ kind: "shim-orphaned-values", count: 6 }]);
  });
});

describe("no shim", () => {
  test("is found among Vue, Lit, Preact, Alpine, Bootstrap, MobX, lodash and core-js", async () => {
    const page = await rig.openHtml(`<body>${await bundleTag(rig, "ordinary-app.js")}`);
    expect(await page.evaluate("document.querySelectorAll('p, button').length")).toBeGreaterThan(100);
    expect(await settledShims(page)).toEqual([]);
    await deepScan(page);
    await page.evaluate("labelOf({}); lodash.cloneDeep({ rows: [{}] })");
    expect(await settledShims(page)).toEqual([]);
    expect(page.errors).toEqual([]);
  });

  test("is blamed where a replaced global hands on to the native one", async () => {
    const page = await rig.openHtml(`<script>
      window.WeakMap = class extends WeakMap { set(key, value) { return super.set(key, value) } };</script>`);
    await page.evaluate(`const map = new WeakMap(), held = [];
      ${withRemoved(9, "(item) => held.push(item, map.set(item, 1))")}`);
    expect(await settledShims(page)).toMatchObject([{ replaces: "WeakMap", design: "unknown", keys: 0 }]);
    expect(await page.session.suspects()).toEqual([]);
  });

  test("is found in a wrapper of the native WeakMap, or a page's own Map", async () => {
    const page = await rig.openHtml(`<script>
      window.WeakMap = new Proxy(WeakMap, {});
      window.Map = function (latitude) { this.latitude = latitude };
      const price = Object.defineProperty({}, "valueOf", { value: () => 1 });
      new WeakMap().set(price, 1);</script>`);
    expect(await settledShims(page)).toEqual([]);
  });

  test("makes the search run a getter or a Proxy trap", async () => {
    const page = await rig.openHtml(`<script>
      let ran = 0;
      const traps = new Proxy({}, { get: (_, name) => (...args) => (ran++, Reflect[name](...args)) });
      const revoked = Proxy.revocable([], {});
      revoked.revoke();
      const methods = { get() { ran++ }, set() {}, has() { ran++ }, delete() { ran++ } };
      window.odd = { proxy: new Proxy({ ...methods }, traps), heir: Object.create(new Proxy({}, traps)),
        map: { ...methods, get keys2() { ran++ }, revoked: revoked.proxy }, get set() { ran++ } };
      odd.map.self = odd.map;
      odd.map.set(new Proxy({}, traps), 1);</script>`);
    await settledShims(page);
    await page.evaluate("odd.map.set(new Proxy({}, traps), 1); odd.map.set(revoked.proxy, 1)");
    await deepScan(page);
    expect(await settledShims(page)).toEqual([]);
    expect(await page.evaluate("ran")).toBe(0);
    expect(page.errors).toEqual([]);
  });
});
