import { beforeAll, describe, expect, test } from "vitest";
import { suspect } from "../../core/rules/all-rules.ts";
import { lineOf } from "../support/lines.ts";
import { useProbeRig } from "../support/probe-page.ts";
import { brief, directiveNamed, openMarkup, times } from "./events.ts";

const rig = useProbeRig();
let runtime: string;
beforeAll(async () => {
  runtime = await rig.server.bundle("e2e/directives/apps/runtime.js");
});

const open = (script) =>
  openMarkup(rig, `<div id="host"></div><script src="${runtime}"></script><script>${script}</script>`);
const cycle = (name) => `host.innerHTML = "<p ${name}></p>"; await tick(); host.replaceChildren()`;

/** Defines `leaky` and `tidy` with one load; only `tidy` runs `undo`. */
const twins = (load, undo, prelude = "") => `${prelude}
  function load(element) {
    ${load}
  }
  directive("leaky", { load, unload() {} });
  directive("tidy", { load, unload(element) { ${undo} } });`;

describe("an unload that leaves something behind", () => {
  test.each([
    {
      left: "an interval running (every 60000 ms)",
      load: "this.id = setInterval(() => element.id, 60_000);",
      undo: "clearTimeout(this.id)",
    },
    {
      left: "a listener for `resize on window`",
      load: 'addEventListener("resize", (this.fit = () => element.id));',
      undo: 'window.removeEventListener("resize", this.fit, { capture: false })',
    },
    {
      left: "a listener for `keydown on document`",
      load: 'document.addEventListener("keydown", () => {}, { signal: (this.stop = new AbortController()).signal });',
      undo: "this.stop.abort()",
    },
    {
      left: "its `MutationObserver` observing",
      load: "(this.observer = new MutationObserver(() => element.id)).observe(document.body, { attributes: true });",
      undo: "this.observer.disconnect()",
    },
    {
      left: "its `ResizeObserver` observing",
      load: "(this.observer = new ResizeObserver(() => element.id)).observe(document.body);",
      undo: "this.observer.unobserve(document.body)",
    },
    {
      left: "its entry in `open`",
      prelude: "const open = new Map();",
      load: "open.set(element, this);",
      undo: "open.delete(element)",
    },
  ])("names $left", async ({ left, load, undo, prelude }) => {
    const script = twins(load, undo, prelude);
    const page = await open(script);
    await page.evaluate(times(8, cycle("tidy")));
    expect(brief(await page.findings())).toEqual([]);
    await page.evaluate(times(8, cycle("leaky")));
    const findings = await page.findings();
    expect(brief(findings)).toEqual(["directive-leftover leaky 8"]);
    const where = prelude ? ` (${findings[0].createdAt?.url.split("/").pop()}:1)` : "";
    expect(findings[0].summary.replace(/(:\d+):\d+/g, "$1")).toContain(
      `left ${left}${where} after 8 unloads`,
    );
    expect(findings[0].createdAt?.line).toBe(lineOf(script, 'directive("leaky"'));
    expect(findings[0].grownAt?.line).toBe(lineOf(script, load));
  });
});

test("an element that survives its unload is counted, and the count rises with each cycle", async () => {
  const script = twins("kept.push(element);", "kept.splice(kept.indexOf(element), 1)", "const kept = [];");
  const page = await open(script);
  await page.evaluate(times(8, cycle("tidy")));
  expect(brief(await page.findings())).toEqual([]);
  await page.evaluate(times(8, cycle("leaky")));
  const findings = await page.findings();
  expect(brief(findings)).toEqual(["directive-retained leaky 8"]);
  expect(findings[0].createdAt?.line).toBe(lineOf(script, 'directive("leaky"'));
  await page.evaluate(times(1, cycle("leaky")));
  expect(brief(await page.findings())).toEqual(["directive-retained leaky 9"]);
  await page.evaluate("kept.length = 0");
  expect(brief(await page.findings())).toEqual([]);
});

test("while the page goes on loading, an element must outlive three collections", async () => {
  const page = await open(twins("kept.push(element);", "kept.pop()", "const kept = [];"));
  await page.evaluate(times(8, cycle("leaky")));
  await page.evaluate(`void setInterval(() => (host.innerHTML = "<p tidy></p>"))`);
  const startedIn = (await page.session.refresh()).page.gcEpoch;
  for (let outlived = 0; outlived < 3; ) {
    await page.collectGarbage();
    const state = await page.session.refresh();
    outlived = state.page.gcEpoch - startedIn;
    // Not `suspects`, which would invite further collections.
    const names = suspect(state).flatMap(({ name, awaitsGc }) => (awaitsGc ? [] : name));
    expect(names.includes("leaky"), `after ${outlived}`).toBe(outlived >= 3);
  }
});

test("a scope that survives without its element is counted", async () => {
  const page = await open(twins("kept.push(this);", "kept.pop()", "const kept = [];"));
  await page.evaluate(times(8, cycle("tidy")));
  expect(brief(await page.findings())).toEqual([]);
  await page.evaluate(times(8, cycle("leaky")));
  expect((await page.findings()).map(({ summary }) => summary)).toEqual([
    expect.stringContaining("unloaded, but 8 scopes survived"),
  ]);
});

test("a missing unload is still counted after its element is collected", async () => {
  const page = await openMarkup(
    rig,
    `<script>
      const hooks = {};
      window.directive = (name, callbacks) => (hooks[name] = callbacks);
      directive("leaky", { load() {}, unload() {} });
      directive("tidy", { load() {}, unload() {} });
      directive("stateless", { load() {} });
      function show(name) {
        const element = document.body.appendChild(document.createElement("p"));
        hooks[name].load.call({}, element);
        element.remove();
        if (name === "tidy") hooks[name].unload.call({}, element);
      }
    </script><body>`,
  );
  await page.evaluate(times(3, 'show("tidy"); show("stateless")'));
  expect(brief(await page.findings())).toEqual([]);
  await page.evaluate(times(3, 'show("leaky")'));
  const findings = await page.findings();
  expect(brief(findings)).toEqual(["directive-missing-unload leaky 3"]);
  expect(findings[0].summary).toContain("3 loads, 0 unloads");
  expect(directiveNamed(await page.settle(), "leaky").live).toBe(0);
});

test.each([
  ["connectedCallback", "loaded while already loaded 1 time: 2 loads, 1 unload"],
  ["disconnectedCallback", "unloaded without a load 1 time: 1 load, 2 unloads"],
])("a %s called by hand is unbalanced", async (callback, evidence) => {
  const script = `class Tick extends HTMLElement { connectedCallback() {} disconnectedCallback() {} }
    customElements.define("x-tick", Tick);
    function show(isLeaky) {
      const element = host.appendChild(new Tick());
      if (isLeaky) element.${callback}();
      element.remove();
    }`;
  const page = await open(script);
  await page.evaluate("show(true)");
  const findings = await page.findings();
  expect(brief(findings)).toEqual(["directive-unbalanced x-tick 1"]);
  expect(findings[0].summary).toContain(evidence);
  expect(findings[0].createdAt?.line).toBe(lineOf(script, "define("));
  // The stray unload is the second one, which the removal causes.
  expect(findings[0].grownAt?.line).toBe(
    lineOf(script, callback[0] === "c" ? "isLeaky) element" : "remove()"),
  );
  expect(page.session.state?.directives.events.filter(({ unbalanced }) => unbalanced)).toHaveLength(1);

  const twin = await open(script);
  await twin.evaluate("show(false)");
  expect(brief(await twin.findings())).toEqual([]);
});

test("a callback that throws is named with its line, and the runtime still gets the error", async () => {
  const script = `console.error = (_, error) => noted.push(error.message);
    directive("leaky", { unload(element) {
      element.parentElement.remove();
    } });
    directive("tidy", { unload: (element) => element.parentElement?.remove() });`;
  const page = await open(script);
  await page.evaluate(times(2, cycle("tidy")));
  expect(brief(await page.findings())).toEqual([]);
  await page.evaluate(times(2, cycle("leaky")));
  const findings = await page.findings();
  expect(brief(findings)).toEqual(["directive-error leaky 2"]);
  expect(findings[0].summary).toContain("TypeError: Cannot read properties of null");
  expect(findings[0].grownAt?.line).toBe(lineOf(script, "parentElement.remove"));
  expect(page.session.state?.directives.events.at(-1)?.error).toContain("TypeError");
  expect(await page.evaluate("noted")).toHaveLength(2);
});

describe("what is not a leak", () => {
  test.each([
    {
      what: "moving an element that starts its interval once",
      script: `customElements.define("x-once", class extends HTMLElement {
        connectedCallback() { this.timer ??= setInterval(() => this.id, 60_000); }
        disconnectedCallback() { queueMicrotask(() => this.isConnected || clearInterval(this.timer)); }
      });
      host.innerHTML = "<x-once></x-once>".repeat(8);`,
      step: "host.append(host.firstChild)",
    },
    {
      what: "one cached view with many bindings",
      script: `directive("row", { unload() {} });
        const view = Object.assign(document.createElement("div"), { innerHTML: "<p row></p>".repeat(50) });`,
      step: "if (i === 0) host.append(view); else view.remove()",
    },
    {
      what: "a cache of views that come back",
      script: `directive("tab", { unload() {} });
        const tabs = Array.from({ length: 8 }, () => document.createElement("tab"));`,
      step: "host.replaceChildren(tabs[i % 8])",
    },
    {
      what: "a listener and an interval that all bindings share",
      script: `const onScroll = () => {}; let timer;
        directive("item", { load() { addEventListener("scroll", onScroll); timer ??= setInterval(onScroll, 60_000); }, unload() {} });`,
      step: cycle("item"),
    },
    {
      what: "an observer of the element itself, and collections that go with it",
      script: `const data = new WeakMap();
        directive("item", { load(element) {
          new MutationObserver(() => element.id).observe(element, { attributes: true });
          data.set(element, new Set().add(element));
        }, unload() {} });`,
      step: cycle("item"),
    },
    {
      what: "a small memo, and a key that each binding adds and deletes",
      script: `const memo = new Map(); const active = new Set(); let loads = 0;
        directive("item", { load() { memo.set(loads++ % 5, {}); active.add("item"); }, unload() { active.delete("item"); } });`,
      step: 'host.innerHTML = ""; await tick(); host.innerHTML = "<p item></p>"',
    },
  ])("$what", async ({ script, step }) => {
    const page = await open(script);
    await page.evaluate(times(24, step));
    expect(brief(await page.findings())).toEqual([]);
    expect(page.session.state?.directives.directives[0]?.unloads).toBeGreaterThan(20);
  });
});

test("a binding's details list what its callbacks started and added", async () => {
  const page = await open(`const names = new Set();
    directive("outer", { load(element) {
      this.rows = new Map();
      names.add("a");
      clearInterval(setInterval(() => {}, 5));
      element.innerHTML = "<x-inner></x-inner>";
      addEventListener("blur", () => {});
    } });
    customElements.define("x-inner", class extends HTMLElement {
      connectedCallback() { document.addEventListener("click", () => {}); }
    });`);
  await page.evaluate(`host.innerHTML = '<p id="a" outer="size: 2"></p>'; tick()`);
  const { client } = page.session;
  const on = async (element) =>
    client.call("bindingsOf", { handle: await page.evaluate(`__KEYHOLE__.handle(${element})`) });
  const [[outer], [inner]] = [await on("a"), await on("a.firstChild")];
  const listed = ({ holdings }) => holdings.map(({ kind, label, active }) => `${kind} ${label} ${active}`);
  expect(listed(outer)).toEqual([
    "collection Map true",
    'entry "a" true',
    "interval every 5 ms false",
    "listener blur on window true",
  ]);
  expect(listed(inner)).toEqual(["listener click on document true"]);
  expect(outer).toMatchObject({ state: "loaded", options: "size: 2", scope: { text: "{rows: Map(0)}" } });
  expect(await client.call("binding", { id: outer.id })).toEqual(outer);
  const live = await client.call("bindings", { directive: outer.directive, offset: 0, limit: 10 });
  expect(live).toMatchObject({ total: 1, rows: [{ id: outer.id }] });
});

test("elements that only a pending timeout keeps are no suspect, and those that outlast it are", async () => {
  const page = await open(`const kept = [];
    const fade = (element) => void (window.timers ??= []).push(setTimeout(() => element.id, 10_000));
    directive("fading", { load() {}, unload: fade });
    directive("kept", { load() {}, unload: (element) => void kept.push(element) });`);
  for (const name of ["fading", "kept"]) await page.evaluate(times(8, `${cycle(name)}; await tick()`));
  expect(brief(await page.findings())).toEqual([]);
  await page.evaluate("timers.forEach(clearTimeout)");
  expect(brief(await page.findings())).toEqual(["directive-retained kept 8"]);
});
