import { expect, test } from "vitest";
import { openInOwnBrowser, useProbeRig } from "../support/probe-page.ts";

const rig = useProbeRig();

/** Does what a user could do in the panel: lists every collection, and expands every value twice over. */
async function lookAtEverything(page) {
  const { client } = page.session;
  const { collections } = await page.settle();
  const texts = [];
  async function expand({ text, handle }, depth) {
    texts.push(text);
    if (handle === undefined || depth === 0) return;
    await client.finish("holders", { handle });
    const { rows } = await client.finish("properties", { handle, offset: 0, limit: 5 });
    for (const { value } of rows) await expand(value, depth - 1);
  }
  for (const { id } of collections.sites.flatMap(({ notable }) => notable)) {
    const { rows } = await client.finish("entries", { collection: { instance: id }, offset: 0, limit: 30 });
    for (const { key, value } of rows) for (const part of value ? [key, value] : [key]) await expand(part, 2);
  }
  await page.session.suspects();
  return texts;
}

test("previews awkward values without running any page code", async () => {
  const page = await rig.openHtml(`<body><script>
    let ran = 0;
    const trip = () => { ran++; throw new Error("ran"); };
    const traps = Object.fromEntries(Object.getOwnPropertyNames(Reflect).map((name) => [name, trip]));
    const revoked = Proxy.revocable({}, traps); revoked.revoke();
    const cycle = { name: "loop" }; cycle.self = cycle;
    let deep = {}; for (let n = 0; n < 1e5; n++) deep = { deep };
    let layers = {}; for (let n = 0; n < 1e5; n++) layers = new Proxy(layers, traps);
    const form = document.createElement("form");
    form.innerHTML = '<input name="localName"><input name="getAttributeNames"><input name="isConnected">';
    const ring = {}; ring.ref = new WeakRef(ring);
    const awkward = new Map([
      ["getter", { get boom() { trip(); }, toString: trip, valueOf: trip, toJSON: trip, [Symbol.toPrimitive]: trip }],
      ["tag", new (class { static get name() { trip(); } get [Symbol.toStringTag]() { trip(); } })()],
      ["proxy", new Proxy({ plain: 1 }, traps)],
      ["callable", new Proxy(() => {}, traps)],
      ["heir", Object.create(new Proxy({}, traps))],
      ["revoked", revoked.proxy],
      ["lookalike", new Proxy({ _: { subTree: null, get ctx() { trip(); } } }, traps)],
      ["cycle", cycle], ["deep", deep], ["layers", layers], ["form", form], ["ring", ring.ref],
      ["x".repeat(1e8), "y".repeat(1e8)],
      ["sparse", new Array(2 ** 32 - 1)], ["bytes", new Uint8Array(1e7)], ["boxed", new String("z".repeat(1e4))],
      ["huge", 1n << 1000000n], ["impostor", Object.create(Map.prototype)], ["real", new Map([[1, 2]])],
      ["date", new Date(NaN)], ["lone", "\\ud800"], ["window", window],
      ["error", new Error("kept")],
    ]);
    Error.prepareStackTrace = trip;
  </script>`);
  const texts = await lookAtEverything(page);
  expect(texts).toEqual(
    expect.arrayContaining(["Proxy({plain: 1})", "Proxy", '{name: "loop", self: {…}}', "<form>", "Map(1)"]),
  );
  expect(await page.evaluate("ran")).toBe(0);
  expect(page.errors).toEqual([]);
});

test.each([
  ["as it is", (url) => rig.open(url)],
  [
    "that asks a Proxy before giving it a private field",
    (url) => openInOwnBrowser(url, ["--js-flags=--js-nonextensible-applies-to-private"]),
  ],
])("tells Proxies and other origins' windows from plain objects, in an engine %s", async (_, open) => {
  const url = rig.server.page(`<iframe sandbox srcdoc="other"></iframe><script>
    let ran = 0;
    const traps = new Proxy({}, { get() { ran++; } });
    const values = new Set([new Proxy(Object.freeze({ cold: 1 }), traps), new Proxy(frames[0], traps), frames[0]]);
  </script>`);
  const page = await open(url);
  expect(await lookAtEverything(page)).toContain("Proxy({cold: 1})");
  expect(await page.evaluate("[values.size, ran]")).toEqual([3, 0]);
  expect(page.errors).toEqual([]);
});

const VANDALISM = {
  "frozen prototypes": `for (const C of [Object, Array, Function, Map, Set, WeakMap, WeakSet, Error, String])
    Object.freeze(C), Object.freeze(C.prototype);`,
  "a polluted Object.prototype": `for (const key of ["get", "set", "value", "writable", "toJSON", "then", "apply",
      "construct", "stack", "handle", "weight", "done", "return", "error", "instance", "owner", "size", "0", "1"])
    Object.defineProperty(Object.prototype, key, { __proto__: null, get: () => trip(key), set: () => trip(key) });`,
  "replaced built-in methods": `const owners = [JSON, Math, Reflect, Object, Array, Array.prototype, String.prototype,
      Function.prototype, WeakRef.prototype, RegExp.prototype, Object.getPrototypeOf([].values()),
      Object.getPrototypeOf(new Map().keys()), Performance.prototype];
    const methods = owners.flatMap((owner) => Reflect.ownKeys(owner)
      .filter((key) => Object.getOwnPropertyDescriptor(owner, key).writable && typeof owner[key] === "function")
      .map((key) => ({ owner, key })));
    for (let n = 0; n < methods.length; n++) methods[n].owner[methods[n].key] = trip;`,
  "replaced globals and timers": `for (const name of ["JSON", "WeakRef", "Proxy", "Reflect", "Promise", "String", "Symbol",
      "setTimeout", "setInterval", "queueMicrotask", "performance", "Date", "Math", "Array", "Object", "globalThis"])
    window[name] = trip;`,
  "a prepareStackTrace hook": "Error.prepareStackTrace = trip; Error.stackTraceLimit = 0;",
  "an inherited prepareStackTrace": "Function.prototype.prepareStackTrace = trip;",
  "a prepareStackTrace accessor": `Object.defineProperty(Error, "prepareStackTrace", { get: trip, set: trip, configurable: true });`,
};

test.each(Object.entries(VANDALISM))("finds a leak on a page with %s", async (_, vandalism) => {
  const page = await rig.openHtml(`<body><script>
    const widgets = new Map(), seen = new WeakSet(), items = new Set();
    let ran = "";
    const wait = setTimeout;
    function acquire() {
      const on = () => {};
      addEventListener("resize", on), removeEventListener("resize", on, true), wait(on), requestAnimationFrame(on);
      new MutationObserver(on).observe(document.body.appendChild(document.createElement("p")), { __proto__: null, childList: true });
      document.body.lastChild.textContent = "", new BroadcastChannel("a").onmessage = on;
    }
    function trip(why) { ran += typeof why === "string" ? why + " " : "ran "; throw "ran"; }
  </script><script>${vandalism}</script><script>
    for (let n = 0; n < 12; n++) {
      const element = document.createElement("div");
      widgets.set(element, { __proto__: null, n, extra: new Map().set("n", n) });
      seen.add(element);
    }
    for (let n = 0; n < 5000; n++) new Set().add(n), items.add(n);
  </script>`);
  expect(await lookAtEverything(page)).toContain("<div>");
  expect(await page.findings()).toMatchObject([{ name: "widgets", count: 12, grownAt: { url: page.url } }]);
  await page.session.client.call("thorough", { on: true });
  await page.evaluate("acquire(), acquire(), acquire(), 0");
  const piles = (await page.session.refresh()).resources.sites.filter(({ live }) => live === 3);
  expect(piles.map(({ kind }) => kind)).toEqual(
    expect.arrayContaining(["listener", "observer", "node", "channel"]),
  );
  expect(await page.evaluate("ran")).toBe("");
  expect(page.errors).toEqual([]);
});

test("leaves the page's stack settings as they were", async () => {
  const page = await rig.openHtml(`<script>
    const hook = (Error.prepareStackTrace = () => "mine");
    Error.stackTraceLimit = 3;
    new Map().set(1, 2);
  </script>`);
  expect(
    await page.evaluate("[Error.stackTraceLimit, Error.prepareStackTrace === hook, new Error().stack]"),
  ).toEqual([3, true, "mine"]);
});

test("adds nothing of its own to a stack overflow", async () => {
  const page = await rig.openHtml(`<script>
    const depths = new Map(), errors = new Set();
    function dive(n) {
      try { dive(n + 1); } catch (error) { errors.add(error.name); }
      new Set([n]).add(-1);
      depths.set(n, n);
    }
    dive(0);
    const after = new Map([[1, 1]]);
  </script>`);
  expect(await page.evaluate("[[...errors], depths.has(0), Error.stackTraceLimit]")).toEqual([
    ["RangeError"],
    true,
    10,
  ]);
  expect((await page.session.refresh()).collections.sites.length).toBeGreaterThan(1);
  expect(page.errors).toEqual([]);
});

test("answers while the page is paused at a breakpoint", async () => {
  const page = await rig.openHtml(
    "<script>const jobs = new Map([[1, 2]]); function stop() { debugger; }</script>",
  );
  await page.cdp.send("Debugger.enable");
  const paused = new Promise((resolve) => page.cdp.on("Debugger.paused", resolve));
  const running = page.evaluate("stop()");
  await paused;
  expect((await page.session.refresh()).collections.sites).toMatchObject([{ entries: 1 }]);
  await page.cdp.send("Debugger.resume");
  await running;
});

test.each(["", "{", "null", '{"method":"constructor"}', '{"method":"entries","params":{}}'])(
  "answers the bad request %j with an error",
  async (request) => {
    const page = await rig.openHtml("");
    await page.session.refresh();
    const reply = JSON.parse(await page.evaluate(`__KEYHOLE__.call(${JSON.stringify(request)})`));
    expect(reply).toEqual({ page: expect.any(String), error: expect.any(String) });
  },
);

test("a reader of another build is not run, and the user is told to reload", async () => {
  const page = await rig.openHtml("");
  await page.evaluate('__KEYHOLE__.link("other", () => (window.ran = true))');
  await expect(page.session.refresh()).rejects.toThrow("another version of the probe. Reload");
  expect(await page.evaluate("window.ran")).toBeUndefined();
});
