import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { optionChanges } from "../../core/session/directives-options.ts";
import { lineOf } from "../support/lines.ts";
import { useProbeRig } from "../support/probe-page.ts";
import { brief, definedAt, directiveNamed, HOST, logOf, openApp, openMarkup, times } from "./events.ts";

const rig = useProbeRig();

const placeIn = (app, part) =>
  `${app}:${lineOf(readFileSync(`${import.meta.dirname}/apps/${app}`, "utf8"), part)}`;
const showAndRemove = (markup) =>
  times(6, `host.innerHTML = ${JSON.stringify(markup)}; await tick(); host.replaceChildren()`);

/** The log must be what the callbacks recorded, and a healthy run must raise nothing. */
async function expectSameEvents(page, framework, count) {
  const state = await page.session.refresh();
  const noted = await page.evaluate("noted");
  expect(state.directives.adapters).toEqual([{ framework, state: "watching", message: null }]);
  expect(logOf(state)).toEqual(noted);
  expect(noted).toHaveLength(count);
  expect(page.errors).toEqual([]);
  expect(brief(await page.findings())).toEqual([]);
  return state;
}

describe("CornerJS", () => {
  test("logs a runtime that is defined and used in one script", async () => {
    const page = await openApp(rig, "cornerjs.js", HOST);
    await page.evaluate("bundle.run()");
    const state = await expectSameEvents(page, "CornerJS", 7);
    const [tag, attribute, byClass, alter] = state.directives.events;
    expect(tag).toMatchObject({ match: "tag", depth: 0, parent: null });
    expect(attribute).toMatchObject({
      match: "attribute",
      parent: tag.binding,
      options: "width: 100\nheight: 200",
    });
    expect(byClass).toMatchObject({ match: "class", depth: 2, options: null });
    expect(optionChanges(alter)).toEqual([{ name: "width", from: "100", to: "300" }]);
    expect(directiveNamed(state, "mark")).toMatchObject({ loads: 3, alters: 1, unloads: 3, live: 0 });
    expect(await definedAt(page, "mark")).toBe(placeIn("cornerjs.js", 'directive("Mark"'));
  });

  const RUNTIME = `(name, { load }) { for (const each of document.querySelectorAll("." + name)) load.call({}, each); }`;
  test.each([
    ["a function declaration", `function directive${RUNTIME}`],
    ["var", `var directive = function ${RUNTIME};`],
    [
      "defineProperty",
      `Object.defineProperty(window, "directive", { value: function ${RUNTIME}, writable: true });`,
    ],
  ])("sees a runtime that is defined by %s", async (_, definition) => {
    const page = await openMarkup(
      rig,
      `<p id="a" class="mark"></p><script>${definition}
        new MutationObserver(() => {}).observe(document.body, { childList: true });
        directive("mark", { load: (element) => note("load", "mark", element) });
      </script>`,
    );
    await expectSameEvents(page, "CornerJS", 1);
  });

  test("lets alter stand in for load, and ends a function's binding when its element goes", async () => {
    const page = await openApp(rig, "cornerjs.js", `<p id="a" only-alter="1" only-load></p>`);
    await page.evaluate(`directive("only-alter", { alter() {} }); directive("only-load", () => {});
      a.setAttribute("only-alter", "2"); tick().then(() => a.remove()).then(tick)`);
    const state = await page.settle();
    expect(directiveNamed(state, "only-alter")).toMatchObject({ loads: 1, alters: 1, unloads: 1, live: 0 });
    expect(directiveNamed(state, "only-load")).toMatchObject({ loads: 1, unloads: 1, live: 0 });
  });
});

describe("custom elements", () => {
  test("logs plain ones, through upgrades, subclasses, moves and closed shadow roots", async () => {
    const page = await openMarkup(
      rig,
      `<x-base id="early" size="1"></x-base>${HOST}<script>
        class Base extends HTMLElement {
          static observedAttributes = ["size"];
          connectedCallback() { note("load", this.localName, this); }
          attributeChangedCallback() { note("alter", this.localName, this); }
          disconnectedCallback() { note("unload", this.localName, this); }
        }
        customElements.define("x-base", Base);
        customElements.define("x-derived", class extends Base { connectedCallback() { super.connectedCallback(); } });
        early.attachShadow({ mode: "closed" }).innerHTML = '<x-derived id="hidden"></x-derived>';
        early.setAttribute("size", "2");
        host.append(early);
      </script>`,
    );
    const { directives } = await expectSameEvents(page, "Custom elements", 8);
    expect(directives.events[2]).toMatchObject({ parent: directives.events[1].binding, depth: 1 });
    expect(optionChanges(directives.events[3])).toEqual([{ name: "size", from: '"1"', to: '"2"' }]);
  });

  test("counts a class that has no callbacks, and leaves it without any", async () => {
    const page = await openMarkup(
      rig,
      `<x-bare></x-bare><script>class Bare extends HTMLElement {}; customElements.define("x-bare", Bare);</script>`,
    );
    expect(directiveNamed(await page.session.refresh(), "x-bare")).toMatchObject({ loads: 1, live: 1 });
    expect(await page.evaluate("Reflect.ownKeys(Bare.prototype)")).toEqual(["constructor"]);
  });

  test("logs Lit's", async () => {
    const page = await openApp(rig, "lit.js", HOST);
    await page.evaluate("bundle.run()");
    await expectSameEvents(page, "Custom elements", 9);
    expect(await definedAt(page, "lit-row")).toBe(placeIn("lit.js", 'define("lit-row"'));
  });

  test("attributes what Lit's firstUpdated starts", async () => {
    const page = await openApp(rig, "lit.js", HOST);
    await page.evaluate(showAndRemove("<lit-clock tidy></lit-clock>"));
    expect(brief(await page.findings())).toEqual([]);
    await page.evaluate(showAndRemove("<lit-clock></lit-clock>"));
    expect(brief(await page.findings())).toEqual(["directive-leftover lit-clock 6"]);
  });
});

describe("Stimulus", () => {
  test("logs a bundled application that has no global", async () => {
    const page = await openApp(rig, "stimulus.js", HOST);
    await page.evaluate("bundle.run()");
    const { directives } = await expectSameEvents(page, "Stimulus", 14);
    expect(directives.events.flatMap(optionChanges)).toContainEqual({
      name: "count-value",
      from: '"1"',
      to: '"2"',
    });
    expect(await definedAt(page, "counter")).toBe(placeIn("stimulus.js", 'register("counter"'));
    expect(await definedAt(page, "mixed")).toBe(placeIn("stimulus.js", "application.load("));
  });

  test("finds an interval that disconnect leaves", async () => {
    const page = await openApp(rig, "stimulus.js", HOST);
    await page.evaluate(showAndRemove('<p data-controller="poller" tidy></p>'));
    expect(brief(await page.findings())).toEqual([]);
    await page.evaluate(showAndRemove('<p data-controller="poller"></p>'));
    expect(brief(await page.findings())).toEqual(["directive-leftover poller 6"]);
  });
});

describe("Alpine", () => {
  const ROWS = `<div x-data><template x-for="row in $store.ui.rows" :key="row">
    <p id="row" x-mark:a="$store.ui.label" x-mark:b.lazy="row"><i id="cell" x-mark="1"></i></p></template></div>`;

  test("logs a bundle that has no global, with several bindings on one element", async () => {
    const page = await openApp(rig, "alpine.js", ROWS);
    await page.evaluate("bundle.run()");
    const state = await expectSameEvents(page, "Alpine", 14);
    expect(await page.evaluate('"Alpine" in window')).toBe(false);
    expect(directiveNamed(state, "x-for")).toMatchObject({ builtIn: true, loads: 1, live: 1 });
    expect(state.directives.events.map(({ options }) => options)).toContain(
      'expression: "row"\nargument: "b"\nmodifiers: "lazy"',
    );
    expect(await definedAt(page, "x-mark")).toBe(placeIn("alpine.js", "effect(() =>"));
  });

  test("finds an interval that a component's destroy leaves", async () => {
    const page = await openApp(rig, "alpine.js", HOST);
    await page.evaluate(showAndRemove('<p x-data="ticker(true)"></p>'));
    expect(brief(await page.findings())).toEqual([]);
    await page.evaluate(showAndRemove('<p x-data="ticker(false)"></p>'));
    const findings = await page.findings();
    expect(brief(findings)).toEqual(["directive-leftover x-data 6"]);
    expect(findings[0].summary).toContain(placeIn("alpine.js", "setInterval"));
  });

  test("notes an error that goes uncaught", async () => {
    const page = await openApp(rig, "alpine.js", HOST);
    await page.evaluate(`host.innerHTML = "<p x-data x-broken></p>"; tick()`);
    const [finding] = await page.findings();
    expect(finding.summary).toContain("RangeError: out of range");
    expect(finding.summary).toContain(`Thrown at ${placeIn("alpine.js", "throw new")}`);
    expect(page.errors).toEqual(["RangeError: out of range"]);
  });
});

describe("Vue", () => {
  test("logs a bundle in stateless and functional components, slots and teleports", async () => {
    const page = await openApp(rig, "vue.js", HOST);
    await page.evaluate("bundle.run()");
    const { directives } = await expectSameEvents(page, "Vue", 15);
    const names = directives.directives.flatMap(({ name, isComponent }) => (isComponent ? [] : name));
    expect(names.sort()).toEqual(["v-local-mark", "v-mark"]);
    expect(directives.events[0].options).toBe('size: 1\nargument: "top"\nmodifiers: "slow"');
    expect(directives.events.flatMap(optionChanges)[0]).toEqual({ name: "size", from: "1", to: "2" });
    expect(await definedAt(page, "v-mark")).toBe(placeIn("vue.js", "mounted: (element"));
  });

  test.each(["vue.global.prod.js", "vue.global.js"])(
    "logs templates in %s beside a devtools hook",
    async (build) => {
      const page = await openMarkup(
        rig,
        `<div id="host"><p v-for="n in count" :id="'p' + n" v-mark v-short="count"></p><input v-model="count"></div>
      <script>const heard = []; const hook = { emit: (name) => heard.push(name) }; __VUE_DEVTOOLS_GLOBAL_HOOK__ = hook;</script>
      <script src="/node_modules/vue/dist/${build}"></script>
      <script>
        const mark = {
          mounted: (el, { dir }) => dir === mark && note("load", "v-mark", el),
          unmounted: (el) => note("unload", "v-mark", el),
        };
        const app = Vue.createApp({ data: () => ({ count: 2 }) }).directive("mark", mark);
        app.directive("short", (el, { oldValue }) => note(oldValue ? "alter" : "load", "v-short", el));
        app.mount("#host").count = 3;
      </script>`,
      );
      await expectSameEvents(page, "Vue", 8);
      expect(await page.evaluate("__VUE_DEVTOOLS_GLOBAL_HOOK__ === hook")).toBe(true);
      expect(await page.evaluate('heard.includes("app:init")')).toBe(build === "vue.global.js");
    },
  );

  test("tells a removed app from KeepAlive's cache and from an unmounted app", async () => {
    const page = await openApp(rig, "vue.js", HOST);
    await page.evaluate("bundle.visitCachedTabs()");
    await page.evaluate(times(6, "await bundle.mountAndRemove({ unmounts: true, isTidy: true })"));
    expect(brief(await page.findings())).toEqual([]);
    await page.evaluate(times(6, "await bundle.mountAndRemove({ unmounts: false, isTidy: true })"));
    const findings = await page.findings();
    expect(brief(findings)).toEqual(["directive-missing-unload v-fit 6"]);
    const line = placeIn("vue.js", "addEventListener");
    expect(findings[0].summary).toContain(`\`v-fit\` (${line})`);
    expect(findings[0].summary).toContain(`Its listener is still there, made at ${line}`);
  });
});

describe("AngularJS", () => {
  const APP = `<div id="host"><div ng-if="open"><p id="a" class="pre-mark">
    <user-card id="b" size="size" post-mark></user-card></p></div></div>`;
  const cycles = (markup, options) =>
    times(6, `bundle.compileAndRemove('${markup}', ${JSON.stringify(options)})`);

  test("logs directives, components and scopes of a bundle without debug info", async () => {
    const page = await openApp(rig, "angularjs.js", APP);
    await page.evaluate("bundle.run()");
    const state = await expectSameEvents(page, "AngularJS", 10);
    expect(directiveNamed(state, "$scope")).toMatchObject({ loads: 2, unloads: 2, live: 0 });
    expect(state.directives.events.flatMap(optionChanges)).toContainEqual({
      name: "size",
      from: "1",
      to: "2",
    });
    expect(await definedAt(page, "user-card")).toBe(placeIn("angularjs.js", "app.component("));
  });

  test("sees the minified build over jQuery, loaded after the page", async () => {
    const page = await openMarkup(
      rig,
      `<p id="a" mark></p><script src="/node_modules/jquery/dist/jquery.min.js"></script>`,
    );
    await page.evaluate(`new Promise((onload) =>
      document.head.append(Object.assign(document.createElement("script"), { src: "/node_modules/angular/angular.min.js", onload })))`);
    await page.evaluate(`angular.module("app", []).directive({ mark: () => (scope, element) => {
        note("load", "mark", element[0]);
        element.on("$destroy", () => note("unload", "mark", element[0]));
      } });
      angular.bootstrap(document, ["app"]); void $("#a").remove()`);
    await expectSameEvents(page, "AngularJS", 2);
  });

  test("finds a scope that is never destroyed", async () => {
    const page = await openApp(rig, "angularjs.js", APP);
    await page.evaluate(cycles("<p>{{1}}</p>", { destroys: true }));
    expect(brief(await page.findings())).toEqual([]);
    await page.evaluate(cycles("<p>{{1}}</p>", { destroys: false }));
    expect(brief(await page.findings())).toEqual(["directive-missing-unload $scope 6"]);
  });

  test("finds a controller's interval", async () => {
    const page = await openApp(rig, "angularjs.js", APP);
    await page.evaluate(cycles('<p ng-controller="Clock as clock"></p>', { destroys: true, tidy: true }));
    expect(brief(await page.findings())).toEqual([]);
    await page.evaluate(cycles('<p ng-controller="Clock as clock"></p>', { destroys: true }));
    const findings = await page.findings();
    expect(brief(findings)).toEqual(["directive-leftover Clock 6"]);
    expect(findings[0].summary).toContain(placeIn("angularjs.js", 'app.controller("Clock"'));
    expect(findings[0].summary).toContain(placeIn("angularjs.js", "const timer"));
  });

  test("finds a destroyed scope that is kept", async () => {
    const page = await openApp(rig, "angularjs.js", APP);
    await page.evaluate(cycles("<p keeper></p>", { destroys: true }));
    const findings = await page.findings();
    expect(brief(findings)).toEqual(["directive-retained keeper 6"]);
    expect(findings[0].summary).toContain("6 scopes survived");
  });
});
