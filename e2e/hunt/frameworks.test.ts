import { expect, test } from "vitest";
import { hunt } from "../../cli/index.ts";
import { SHORT_HUNT, useHuntRig } from "./hunt-rig.ts";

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
    culprit: { kind: "growing-array", name: "events.resize" },
    source: `
      const show = (on) => {
        if (!on) return void (jQuery(host).empty(), leaks || jQuery(window).off("resize"));
        const box = jQuery("<p>").appendTo(host).data("open", true);
        jQuery(window).on("resize", () => box.width(1));
      };`,
  },
};

const STEP = "for (const on of [true, false]) { show(on); await new Promise(requestAnimationFrame) }";

test.each(Object.entries(APPS))(
  "%s: a forgotten subscription is one finding, and its twin none",
  async (name, app) => {
    const findingsOf = async (leaks: boolean) => {
      const own = rig.server.serve(`/${name}-${leaks}/app.js`, `const leaks = ${leaks};${app.source}`);
      const scripts = `<script src="/node_modules/${app.script}"></script><script src="${own}"></script>`;
      // The scan must work where the page itself can neither evaluate text nor make a request.
      const url = rig.server.page(`<div id="host"></div>${scripts}`, {
        "content-security-policy": "script-src 'self'; connect-src 'none'",
      });
      return (await hunt(await rig.open(url), { ...SHORT_HUNT, step: STEP })).findings;
    };
    const findings = await findingsOf(true);
    expect(findings.map(({ summary }) => summary)).toEqual([
      expect.stringMatching(/ at app\.js:\d+(:\d+)?\.$/),
    ]);
    expect(findings).toMatchObject([{ ...app.culprit, confidence: "confirmed" }]);
    expect(await findingsOf(false)).toEqual([]);
  },
);
