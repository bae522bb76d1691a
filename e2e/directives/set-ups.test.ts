import { svelte } from "@sveltejs/vite-plugin-svelte";
import { describe, expect, test } from "vitest";
import { openBuild } from "../components/builds.ts";
import { useProbeRig } from "../support/probe-page.ts";
import { APPS, brief, directiveNamed, HOST, openApp, openMarkup, times } from "./events.ts";

const rig = useProbeRig();
const script = (path) => `<script src="/node_modules/${path}"></script>`;
const ANGULAR_JS = script("angular/angular.js");
const VUE = script("vue/dist/vue.global.js");
const STIMULUS = script("@hotwired/stimulus/dist/stimulus.umd.js");
const ALPINE = script("alpinejs/dist/cdn.js");

/** Runs a page without the probe and with it, and answers with the second once both have done the same. */
async function expectNoDifference(open, action = "tick()") {
  const initScript = "console.error = console.warn = (first) => noted.push(String(first?.message ?? first));";
  const pages = [await open({ probe: false, initScript }), await open({ initScript })];
  const outcomes = [];
  for (const page of pages) {
    await page.evaluate(action);
    const markup = "document.body.innerHTML.replace(/<script.*?<.script>/gs, '')";
    outcomes.push([await page.evaluate(`[noted, ${markup}]`), page.errors]);
  }
  expect(outcomes[1]).toEqual(outcomes[0]);
  return pages[1];
}

const markup = (html) => (options) => openMarkup(rig, html, options);
const angularJs = (body, app) =>
  markup(
    `<body ng-app="app">${body}<p id="sum">{{ 1 + 1 }}</p>${ANGULAR_JS}<script>angular.module("app", [])${app}</script>`,
  );

describe("a page does the same with the probe as without", () => {
  test.each(APPS)("in %s", async (app, html) => {
    const page = await expectNoDifference((options) => openApp(rig, app, html, options), "bundle.run()");
    expect((await page.evaluate("noted")).length).toBeGreaterThan(3);
  });

  test("where an AngularJS directive requires what is not there, and has no link function", async () => {
    const page = await expectNoDifference(
      angularJs(
        "<hint></hint><tip></tip>",
        `.directive("hint", () => ({ require: "^form", template: "hint" }))
         .directive("tip", () => ({ require: "^form", controller() {} }))`,
      ),
    );
    expect(await page.evaluate("sum.textContent")).toBe("2");
    const state = await page.settle();
    expect(directiveNamed(state, "hint")).toMatchObject({ loads: 0, lost: 1, faults: [] });
    expect(directiveNamed(state, "tip")).toMatchObject({ loads: 1, lost: 0 });
  });

  test("where an AngularJS decorator calls the link function that `compile` returns", async () => {
    const page = await expectNoDifference(
      angularJs(
        '<p id="a" mark></p><p id="b" bare></p>',
        `.directive("mark", () => (_, element) => note("load", "mark", element[0]))
         .directive("bare", () => ({ compile() {} }))
         .config(($provide) => ["markDirective", "bareDirective"].forEach((name) => $provide.decorator(name, ($delegate) => {
           const { compile } = $delegate[0];
           $delegate[0].compile = (...args) => { const link = compile(...args); return (...rest) => { link?.(...rest); noted.push(name); }; };
           return $delegate;
         })))`,
      ),
    );
    expect(await page.evaluate("noted")).toEqual(["load mark a", "markDirective", "bareDirective"]);
  });

  test("where AngularJS is given the exports of a bundled module as its directives", async () => {
    const page = await expectNoDifference(
      angularJs(
        '<p id="a" mark></p>',
        `.directive(Object.defineProperties({}, {
           __esModule: { value: true },
           mark: { enumerable: true, get: () => () => (_, element) => note("load", "mark", element[0]) },
         })).run(($injector) => noted.push($injector.has("__esModuleDirective")))`,
      ),
    );
    expect(await page.evaluate("noted")).toEqual([false, "load mark a"]);
    expect(directiveNamed(await page.settle(), "mark").loads).toBe(1);
  });

  test("where AngularJS controllers share one object", async () => {
    const page = await expectNoDifference(
      angularJs(
        '<card ng-repeat="n in [1, 2, 3]"></card>',
        `.value("shared", { $onChanges: () => noted.push("changes") })
         .component("card", { controller: function (shared) { return shared; } })`,
      ),
    );
    expect(directiveNamed(await page.settle(), "card")).toMatchObject({ loads: 3, alters: 3 });
  });

  const DEBOUNCED = 'Object.assign((_) => {}, { cancel: () => noted.push("cancelled") })';
  test.each([
    [
      "AngularJS",
      angularJs(
        "<card></card>",
        `.component("card", { controller: class { $onChanges = ${DEBOUNCED}; $onInit() { this.$onChanges.cancel(); } } })`,
      ),
    ],
    [
      "Stimulus",
      markup(`<p data-controller="field method"></p>${STIMULUS}<script>
        class Base extends Stimulus.Controller { connect() { this.disconnect.cancel(); } }
        class Method extends Base {}
        Method.prototype.disconnect = ${DEBOUNCED};
        const application = Stimulus.Application.start();
        application.register("field", class extends Base { disconnect = ${DEBOUNCED}; });
        application.register("method", Method);</script>`),
    ],
  ])("where a hook in %s is debounced, and is cancelled", async (_, open) => {
    const page = await expectNoDifference(open);
    expect(await page.evaluate("noted")).toContain("cancelled");
  });

  test("where Proxy, by which Vue is found, is examined and misused", async () => {
    const uses = [
      "Proxy({}, {})",
      "new Proxy({})",
      "new Proxy(1, {})",
      "({}) instanceof Proxy",
      "class extends Proxy {}",
      "[Reflect.ownKeys(Proxy), Proxy.name, Proxy.length, Proxy]",
      "Reflect.construct(Proxy, [{ size: 1 }, {}, 3], Array).size",
    ];
    const tries = uses.map(
      (use) => `try { noted.push(String(${use})); } catch (error) { noted.push(String(error)); }`,
    );
    const page = await expectNoDifference(markup(`<body><script>${tries.join("")}</script>`));
    expect(await page.evaluate("noted")).toHaveLength(uses.length);
  });

  test("where Svelte names the effect that threw", async () => {
    const build = {
      entry: "../../directives/apps/svelte.js",
      isDevelopment: true,
      plugins: [svelte({ configFile: false })],
    };
    const page = await expectNoDifference((options) => openBuild(rig, build, options));
    expect(page.errors.join()).toContain("in $effect");
    expect(directiveNamed(await page.settle(), "Brittle").errors).toBe(1);
  });

  test("where a CornerJS callback comes from a getter", async () => {
    const page = await expectNoDifference(
      markup(`<p id="a"></p><script>
        window.directive = (name, { load, unload }) => { load(a); unload(a); };
        directive("mark", { load() {}, get unload() { return (element) => note("unload", "mark", element); } });</script>`),
    );
    expect(await page.evaluate("noted")).toEqual(["unload mark a"]);
  });

  test("where CornerJS unloads a moved element twice, which is a fault only if there is a callback", async () => {
    const page = await expectNoDifference(
      markup(`<p id="a"></p><script>
        window.directive = (name, { load, unload }) => { load(a); unload?.(a); unload?.(a); };
        directive("plain", { load() {} });
        directive("tidy", { load() {}, unload: (element) => note("unload", "tidy", element) });</script>`),
    );
    expect(brief(await page.findings())).toEqual(["directive-unbalanced tidy 1"]);
  });

  test("where a CornerJS runtime copies the definition", async () => {
    await expectNoDifference(
      markup(`<p id="a"></p><script>
        window.directive = (name, given) => { const copy = { ...given }; noted.push(copy.priority); copy.load(a); };
        directive("mark", { priority: 3, load: (element) => note("load", "mark", element) });</script>`),
    );
  });
});

describe("one directive twice on an element is two bindings", () => {
  test.each([
    [
      "v-track",
      `${HOST}${VUE}<script>const shown = Vue.ref(true);
        Vue.createApp({
          setup: () => ({ shown }),
          components: { Child: { template: "<button v-track:inner>x</button>" } },
          template: '<Child v-if="shown" v-track:outer />',
        }).directive("track", { mounted() {}, unmounted() {} }).mount("#host");
        window.remove = () => { shown.value = false; };</script>`,
    ],
    [
      "mark",
      `<body ng-app="app"><mark mark ng-if="!gone"></mark>${ANGULAR_JS}<script>
        angular.module("app", []).directive("mark", () => () => {}).run(($rootScope) => { window.remove = () => $rootScope.$apply("gone = true"); });</script>`,
    ],
    [
      "x-on",
      `<p id="a" x-data x-bind="{ '@click'() {}, 'x-on:click'() {} }"></p>${ALPINE}<script>window.remove = () => a.remove();</script>`,
    ],
    [
      "mark",
      `<p id="a" data-controller="mark"></p>${STIMULUS}<script>
        for (const _ of "12") Stimulus.Application.start().register("mark", class extends Stimulus.Controller {});
        window.remove = () => a.remove();</script>`,
    ],
  ])("%s", async (name, html) => {
    const page = await openMarkup(rig, html);
    await page.evaluate("tick().then(remove).then(tick)");
    expect(brief(await page.findings())).toEqual([]);
    expect(directiveNamed(page.session.state, name)).toMatchObject({ loads: 2, unloads: 2, live: 0 });
  });
});

describe("custom elements", () => {
  test("of one class in two scoped registries unload in both", async () => {
    const page = await expectNoDifference(
      markup(`<div></div><div></div><script>
        class Badge extends HTMLElement { connectedCallback() { note("load", "x-badge", this); } }
        const badges = [...document.querySelectorAll("div")].map((host) => {
          const customElementRegistry = new CustomElementRegistry();
          customElementRegistry.define("x-badge", Badge);
          const root = host.attachShadow({ mode: "open", customElementRegistry });
          root.innerHTML = "<p><x-badge></x-badge></p>";
          return root.querySelector("x-badge");
        });</script>`),
      times(5, "for (const badge of badges) badge.parentNode.append(badge)"),
    );
    expect(brief(await page.findings())).toEqual([]);
    expect(directiveNamed(page.session.state, "x-badge")).toMatchObject({ loads: 12, unloads: 10 });
  });

  test.each([
    [
      "scoped registries",
      script("@webcomponents/scoped-custom-element-registry/scoped-custom-element-registry.min.js"),
    ],
    [
      "custom elements",
      `<script>customElements.forcePolyfill = true</script>${script("@webcomponents/custom-elements/custom-elements.min.js")}`,
    ],
  ])("are seen through the polyfill for %s", async (_, polyfill) => {
    const page = await expectNoDifference(
      markup(`<body>${polyfill}<script>
        customElements.define("x-leaky", class extends HTMLElement {
          connectedCallback() { note("load", "x-leaky", this); addEventListener("resize", () => this.id); }
        });
        customElements.define("x-plain", class extends HTMLElement {});</script>`),
      times(
        5,
        'for (const name of ["x-leaky", "x-plain"]) document.body.appendChild(document.createElement(name)).remove()',
      ),
    );
    expect(brief(await page.findings())).toEqual(["directive-leftover x-leaky 5"]);
    const counts = page.session.state.directives.directives.map(({ name, loads, unloads }) => [
      name,
      loads,
      unloads,
    ]);
    expect(counts).toEqual([
      ["x-leaky", 5, 5],
      ["x-plain", 5, 5],
    ]);
  });

  test("that were given another prototype are lost from sight, and raise nothing", async () => {
    const page = await openMarkup(
      rig,
      `${HOST}<script>
        customElements.define("x-hot", class extends HTMLElement { connectedCallback() {} disconnectedCallback() {} });
        host.innerHTML = "<x-hot></x-hot>".repeat(3);
        [...host.children].forEach((element) => Object.setPrototypeOf(element, class extends HTMLElement {}.prototype));
        host.replaceChildren();</script>`,
    );
    expect(brief(await page.findings())).toEqual([]);
    expect(directiveNamed(page.session.state, "x-hot")).toMatchObject({ loads: 3, lost: 3, live: 0 });
  });
});
