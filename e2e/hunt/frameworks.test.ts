import { expect, test } from "vitest";
import { huntUrl, useHuntRig } from "./hunt-rig.ts";

const rig = useHuntRig();

/** Each mounts and unmounts a component that subscribes to something lasting, and unsubscribes unless `leaks`. */
const APPS = {
  Vue: {
    script: "vue/dist/vue.global.prod.js",
    culprit: { kind: "growing-array", path: expect.stringContaining("store.watchers") },
    source: `
      const store = (window.store = Vue.reactive({ watchers: [] })), shown = Vue.ref(false);
      const Row = { setup() {
        const count = Vue.ref(0), watcher = () => count.value++;
        Vue.onMounted(() => store.watchers.push(watcher));
        Vue.onUnmounted(() => leaks || store.watchers.pop());
        return () => Vue.h("p", count.value);
      } };
      Vue.createApp({ render: () => (shown.value ? Vue.h(Row) : null) }).mount(host);
      const show = (on) => { shown.value = on; };`,
  },
  AngularJS: {
    script: "angular/angular.min.js",
    culprit: { name: expect.stringMatching(/saved|my-row/) },
    source: `
      host.innerHTML = '<p ng-if="shown" my-row>{{ 1 + 1 }}</p>';
      angular.module("app", []).directive("myRow", ["$rootScope", (root) => (scope, element) => {
        const stop = root.$on("saved", () => element.text("Saved"));
        if (!leaks) scope.$on("$destroy", stop);
      }]);
      const root = angular.bootstrap(host, ["app"]).get("$rootScope");
      const show = (on) => { root.shown = on; root.$broadcast("saved"); root.$apply(); };`,
  },
  jQuery: {
    script: "jquery/dist/jquery.min.js",
    culprit: { kind: "growing-array", name: "jQuery handlers for resize on window" },
    source: `
      const show = (on) => {
        if (!on) return void (jQuery(host).empty(), leaks || jQuery(window).off("resize"));
        const box = jQuery("<p>").appendTo(host).data("open", true);
        jQuery(window).on("resize", () => box.width(1));
      };`,
  },
};

const STEP =
  "for (const on of [true, false]) { shows.forEach((show) => show(on)); await new Promise(requestAnimationFrame) }";

async function findingsOf(leaks: boolean) {
  const parts = Object.entries(APPS).map(([name, { script, source }]) => {
    const own = `{ const leaks = ${leaks}, host = document.getElementById("${name}Host");${source} (window.shows ??= []).push(show); }`;
    const scripts = [`/node_modules/${script}`, rig.server.serve(`/${name}.js`, own)];
    return `<div id="${name}Host"></div>${scripts.map((url) => `<script src="${url}"></script>`).join("")}`;
  });
  // The scan must work where the page itself can neither evaluate text nor make a request.
  const url = rig.server.page(parts.join(""), {
    "content-security-policy": "script-src 'self'; connect-src 'none'",
  });
  return (await huntUrl(url, { step: STEP })).findings;
}

test("each framework's forgotten subscription is one finding, with the application's line", async () => {
  const findings = await findingsOf(true);
  expect(findings).toHaveLength(Object.keys(APPS).length);
  for (const [name, { culprit }] of Object.entries(APPS)) {
    const line = new RegExp(` at ${name}\\.js:\\d+(:\\d+)?\\.$`);
    expect(
      findings.filter(({ summary }) => line.test(summary)),
      name,
    ).toMatchObject([{ ...culprit, confidence: "confirmed" }]);
  }
});

test("their twins raise nothing", async () => {
  expect(await findingsOf(false)).toEqual([]);
});
