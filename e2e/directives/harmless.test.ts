import { describe, expect, test } from "vitest";
import { CAPS } from "../../core/protocol/wire.ts";
import { useProbeRig } from "../support/probe-page.ts";
import { APPS, brief, directiveNamed, HOST, openApp, openMarkup, times } from "./events.ts";

const rig = useProbeRig();

describe("never the leak", () => {
  const WATCH_ELEMENTS = `
    const refs = [];
    window.note = (_phase, _name, element) => void refs.push(new WeakRef(element));
    window.survivors = () => refs.filter((ref) => ref.deref()).map((ref) => ref.deref().id);
    window.watchedCount = () => refs.length;`;

  test.each(APPS)(
    "the elements of %s are collected after their bindings were inspected",
    async (app, markup) => {
      const page = await openApp(rig, app, markup, { initScript: WATCH_ELEMENTS });
      await page.evaluate("bundle.run()");
      const { directives } = await page.session.refresh();
      for (const { binding } of directives.events) await page.session.client.call("binding", { id: binding });
      await page.settle();
      expect(await page.evaluate("watchedCount()")).toBeGreaterThan(3);
      expect(await page.evaluate("survivors()")).toEqual([]);
    },
  );

  test("nor are scopes, options, errors, listeners, observers, collections or keys kept", async () => {
    const page = await openApp(rig, "runtime.js", HOST);
    await page.evaluate(`console.error = () => {};
      const refs = [];
      const watch = (value) => (refs.push(new WeakRef(value)), value);
      directive("item", {
        load(element, options) {
          watch(this); watch(options);
          this.timer = setInterval(watch(() => element), 60_000);
          addEventListener("resize", (this.fit = watch(() => element)));
          watch(new MutationObserver(() => element)).observe(element, { attributes: true });
          watch(new Map()).set(watch({}), element);
        },
        unload(element) {
          clearInterval(this.timer); removeEventListener("resize", this.fit);
          throw watch(Object.assign(new Error("late"), { element }));
        },
      });
      ${times(3, `host.innerHTML = '<p item="size: 1"></p>'; await tick(); host.replaceChildren()`)}`);
    await page.settle();
    expect(await page.evaluate("refs.map((ref) => !!ref.deref())")).toEqual(Array(24).fill(false));
  });

  test("memory levels off under 4 MB over a million events", async () => {
    const page = await openMarkup(
      rig,
      `${HOST}<script>
        const shown = new Set();
        customElements.define("x-row", class extends HTMLElement {
          static observedAttributes = ["title"];
          connectedCallback() { shown.add(this); }
          attributeChangedCallback() {}
          disconnectedCallback() { shown.delete(this); }
        });
        const rows = '<x-row></x-row>'.repeat(250) + ('<x-row title="' + "t".repeat(80) + '"></x-row>').repeat(500);
      </script>`,
    );
    const heapAfter = async (batches) => {
      await page.evaluate(times(batches, "host.innerHTML = rows; host.replaceChildren()"));
      await page.collectGarbage();
      return (await page.cdp.send("Runtime.getHeapUsage")).usedSize / 2 ** 20;
    };
    const start = await heapAfter(0);
    const halfway = await heapAfter(250);
    const end = await heapAfter(250);
    expect(end - start).toBeLessThan(4);
    expect(end - halfway).toBeLessThan(1);

    const state = await page.settle();
    expect(directiveNamed(state, "x-row")).toMatchObject({
      loads: 375_000,
      alters: 250_000,
      unloads: 375_000,
      live: 0,
    });
    expect(state.directives.events.length).toBeLessThanOrEqual(CAPS.directiveEvents);
    expect(state.directives.events.length + state.directives.dropped).toBe(1_000_000);
    expect(state.page.capsReached).toContain("directiveEvents");
    expect(brief(await page.session.suspects())).toEqual([]);
  });

  test("a leak is still counted past the cap on bindings", async () => {
    const page = await openMarkup(
      rig,
      `${HOST}<script>
        customElements.define("x-plain", class extends HTMLElement {});
        customElements.define("x-leaky", class extends HTMLElement {
          connectedCallback() { addEventListener("resize", () => this.id); }
        });
      </script>`,
    );
    await page.evaluate(
      times(30, 'host.innerHTML = "<x-leaky></x-leaky>" + "<x-plain></x-plain>".repeat(1000)'),
    );
    await page.evaluate("host.replaceChildren()");
    expect(brief(await page.findings())).toEqual(["directive-leftover x-leaky 30"]);
    expect(page.session.state?.page.capsReached).toContain("bindings");
  });
});

describe("invisible", () => {
  async function onBoth(html, expression) {
    const answers = [];
    for (const probe of [false, true])
      answers.push(await (await openMarkup(rig, html, { probe })).evaluate(expression));
    expect(answers[1]).toEqual(answers[0]);
    return answers[1];
  }

  test("a page without frameworks sees the same built-ins, and has no adapter", async () => {
    await onBoth(
      '<p id="directive"></p>',
      `[
        [setInterval, clearTimeout, addEventListener, customElements.define, Reflect.setPrototypeOf, Function.prototype.bind,
          ResizeObserver.prototype.observe, Object.getOwnPropertyDescriptor(Document.prototype, "currentScript").get,
        ].map((each) => [each.name, each.length, "prototype" in each, String(each)]),
        ["angular", "Alpine", "Vue", "Stimulus", "__VUE_DEVTOOLS_GLOBAL_HOOK__"].map((name) => name in window),
        Object.keys(window), directive.id,
      ]`,
    );
    const page = await openMarkup(rig, "<p>");
    expect((await page.session.refresh()).directives.adapters).toEqual([]);
  });

  test("an uncaught error in a callback is reported at its own line", async () => {
    const reports = await onBoth(
      `<script>addEventListener("error", ({ message, lineno, colno }) => noted.push([message, lineno, colno]));
        customElements.define("x-bad", class extends HTMLElement { connectedCallback() { throw new Error("bad"); } });
      </script><x-bad></x-bad>`,
      "noted",
    );
    expect(reports).toHaveLength(1);
  });

  test("definitions that are refused are refused alike", async () => {
    const script = await rig.server.bundle("e2e/directives/apps/runtime.js");
    const messages = await onBoth(
      `<script src="${script}"></script>`,
      `class Twice extends HTMLElement {}
      [
        () => directive("a", {}), () => directive("a", { load: 1 }), () => directive(1, () => {}),
        () => [directive("b", () => {}), directive("B", () => {})],
        () => customElements.define("nodash", Twice), () => customElements.define("x-a", 1),
        () => [customElements.define("x-a", Twice), customElements.define("x-b", Twice)],
      ].map((act) => { try { act(); } catch (error) { return error.message; } })`,
    );
    expect(messages).not.toContain(null);
  });

  test("some other library's `directive` gets what it was given", async () => {
    await onBoth(
      "<script>window.directive = (name, factory) => [name, typeof factory, factory.$inject, factory(2), String(factory)];</script>",
      'directive("double", Object.assign((value) => value * 2, { $inject: ["value"] }))',
    );
  });

  test("replaced built-ins and hostile options neither run nor stop the log", async () => {
    const page = await openMarkup(
      rig,
      `<p id="a"></p><script>
        let ran = 0;
        window.directive = (name, { load }) => load.call({}, a, { get trap() { ran++; }, proxy: new Proxy({}, { get() { ran++; } }) });
        for (const key of ["push", "map", "filter", "some", "includes", Symbol.iterator]) Array.prototype[key] = () => ran++;
        String.prototype.slice = String.prototype.toLowerCase = Element.prototype.getAttribute = () => ran++;
        directive("Mark", { load() { addEventListener("blur", () => {}); } });
      </script>`,
    );
    const { directives } = await page.session.refresh();
    expect(directives.events).toMatchObject([{ phase: "load", options: "trap: (…)\nproxy: Proxy({…})" }]);
    expect(await page.evaluate("ran")).toBe(0);
  });
});

describe("what cannot be watched", () => {
  test.each([
    [
      "Custom elements",
      'class A extends HTMLElement { connectedCallback() {} }; Object.freeze(A.prototype); customElements.define("x-a", A);',
      "<x-a> is not seen",
    ],
    ["CornerJS", 'function directive() {}; directive("early", () => {});', "without an assignment"],
    ["Vue", 'window.Vue = { version: "2.7.16" };', "Vue 2"],
    ["Alpine", 'window.Alpine = { version: "2.8.2" };', "Alpine 2"],
    ["Angular", 'document.createElement("p").__ngContext__ = [];', "Angular 13"],
    ["AngularJS", "window.angular = { bootstrap() {} };", "loaded unnoticed"],
    [
      "Stimulus",
      'window.Stimulus = { router: { modulesByIdentifier: new Map([["a", {}]]) } };',
      "Stimulus 1",
    ],
  ])("is reported for %s", async (framework, script, reason) => {
    const page = await openMarkup(rig, `<script>${script}</script>`);
    expect((await page.session.refresh()).directives.adapters).toEqual([
      { framework, state: "unseen", message: expect.stringContaining(reason) },
    ]);
  });

  test("an adapter that fails turns itself off, while the page and the other adapters go on", async () => {
    const page = await openMarkup(
      rig,
      `<p id="a"></p><x-b></x-b><script>
        customElements.define("x-b", class extends HTMLElement {});
        // An Alpine whose internals are not what the adapter expects.
        document.dispatchEvent(new CustomEvent("alpine:init"));
        const handler = (element) => note("load", "x-odd", element);
        for (let run = 0; run < 2; run++) handler.bind(handler, a, { type: "odd" }, { Alpine: {} })();
      </script>`,
    );
    const state = await page.session.refresh();
    expect(state.directives.adapters).toEqual([
      { framework: "Custom elements", state: "watching", message: null },
      {
        framework: "Alpine",
        state: "failed",
        message: expect.stringMatching(/turned itself off.*TypeError/),
      },
    ]);
    expect(await page.evaluate("noted")).toEqual(["load x-odd a", "load x-odd a"]);
    expect(page.errors).toEqual([]);
  });
});
