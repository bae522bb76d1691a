import { svelte } from "@sveltejs/vite-plugin-svelte";
import react from "@vitejs/plugin-react";
import vue from "@vitejs/plugin-vue";
import { expect, test } from "vitest";
import { fileAndLine } from "../../core/sources/positions.ts";
import { brief, definedAt, directiveNamed, logOf, PAGE_HELPERS, times } from "../directives/events.ts";
import { startVite } from "../sources/dev-servers.ts";
import { useProbeRig } from "../support/probe-page.ts";

const rig = useProbeRig();

const shows = (page, version) =>
  expect.poll(() => page.evaluate("document.body.innerText")).toContain(version);

/** Each app has `toggle()`, and shows its version in a heading. */
async function start(project, plugins, include) {
  const server = await startVite(project, { plugins, optimizeDeps: { include, noDiscovery: true } });
  const page = await rig.open(server.url, { initScript: PAGE_HELPERS });
  await shows(page, "version A");
  return {
    page,
    toggle: (count) => page.evaluate(times(count, "await toggle()")),
    save: (name, text, version) => server.save(name, text).then(() => shows(page, version)),
  };
}

/** The components whose code is current, with their places. */
async function current({ session }) {
  await session.refresh();
  const { directives } = (await session.nameComponents()).directives;
  const listed = directives.filter(({ isComponent, isReplaced }) => isComponent && !isReplaced);
  const placeOf = async ({ stack }) => fileAndLine((await session.trace(stack, "create")).frames[0]);
  return Promise.all(listed.map(async (each) => `${each.name} ${await placeOf(each)}`));
}

test("Vue's directives and components go on after a hot update", async () => {
  const app = (version, directive, blank = "") => `<script setup>${blank}
    import { ref } from "vue";
    const shown = ref(true);
    const vResize = {
      mounted(element) { addEventListener("resize", (element.fit = () => {})); },
      unmounted(element) { removeEventListener("resize", element.fit); },
    };
    window.toggle = () => { shown.value = !shown.value; };
    </script>
    <template><h1>${version}</h1><template v-if="shown"><p v-for="i in 4" :key="i" ${directive}>row</p></template></template>`;
  const index =
    'import { createApp, h } from "vue"; import App from "./App.vue"; createApp(App).mount("main");';
  const { page, toggle, save } = await start(
    { "index.js": index, "App.vue": app("version A", "v-resize") },
    [vue()],
    ["vue"],
  );
  await save("App.vue", app("version B", "v-resize"), "version B");
  await toggle(4);
  expect(brief(await page.findings())).toEqual([]);
  expect(directiveNamed(page.session.state, "v-resize")).toMatchObject({ loads: 12, unloads: 8, live: 4 });

  // Vue tells a directive nothing when a new template no longer has it.
  await save("App.vue", app("version C", ""), "version C");
  await toggle(2);
  expect(brief(await page.findings())).toEqual([]);

  await save("App.vue", app("version D", "v-resize", "\nconst extra = ref();"), "version D");
  await toggle(2);
  expect(brief(await page.findings())).toEqual([]);
  expect(await current(page)).toEqual(["App App.vue:1"]);
  expect(await definedAt(page, "v-resize")).toBe("App.vue:6");
});

test("Fast Refresh is no fault, and takes a finding away once it is fixed", async () => {
  const users = (version, cleanup, blank = "") => `import { memo, useEffect } from "react";${blank}
    export const Users = memo(() => {
      useEffect(() => {
        const fit = () => {};
        addEventListener("resize", fit);
        ${cleanup}
      }, []);
      return <h1>${version}</h1>;
    });`;
  const project = {
    "index.js": 'import "./main.jsx";',
    "main.jsx": `import { StrictMode } from "react"; import { flushSync } from "react-dom"; import { createRoot } from "react-dom/client";
      import { Users } from "./Users.jsx";
      const root = createRoot(document.querySelector("main"));
      let shown = false;
      (window.toggle = () => flushSync(() => root.render(<StrictMode>{(shown = !shown) && <Users />}</StrictMode>)))();`,
    "Users.jsx": users("version A", ""),
  };
  const include = ["react", "react-dom", "react-dom/client", "react/jsx-dev-runtime"];
  const { page, toggle, save } = await start(project, [react()], include);
  await toggle(6);
  const [finding, ...others] = await page.findings();
  expect(finding.summary).toMatch(
    /^`Users` \(Users.jsx:2\) unmounted 3 times, and each time left a listener.* line 3 returns no/,
  );
  expect(others).toEqual([]);

  const fixed = 'return () => removeEventListener("resize", fit);';
  await save("Users.jsx", users("version B", fixed, "\n\n"), "version B");
  await toggle(6);
  expect(brief(await page.findings())).toEqual([]);
  expect(await current(page)).toEqual(["Users Users.jsx:4"]);
  const versions = page.session.state.directives.directives.filter(({ name }) => name === "Users");
  expect(versions.map(({ live }) => live)).toEqual([0, 1]);
  expect(page.errors).toEqual([]);
});

const row = (version, cleanup) => `<script>
    import { onMount } from "svelte";
    let { id } = $props();
    onMount(() => { note("load", "Row", { id }); return () => note("unload", "Row", { id }); });
    function fit(element) {
      const listener = () => {};
      addEventListener("resize", listener);
      return { destroy() { ${cleanup} } };
    }
    const tick = () => { const id = setInterval(() => {}, 60000); return () => clearInterval(id); };
  </script>
  <p {id} use:fit {@attach tick}>${version}</p>`;
const TIDY = 'removeEventListener("resize", listener);';
const SVELTE = {
  "index.js":
    'import { mount } from "svelte"; import App from "./App.svelte"; mount(App, { target: document.body });',
  "App.svelte": `<script>
    import Row from "./Row.svelte";
    let shown = $state(true);
    window.toggle = () => { shown = !shown; };
  </script>
  {#if shown}<Row id="a" /><Row id="b" />{/if}`,
  "Row.svelte": row("version A", TIDY),
};

test("Svelte's components are seen in development, with what their actions and attachments start", async () => {
  const { page, toggle, save } = await start(
    SVELTE,
    [svelte({ configFile: false, prebundleSvelteLibraries: false })],
    [],
  );
  await toggle(3);
  expect(brief(await page.findings())).toEqual([]);
  const noted = await page.evaluate("noted");
  expect(logOf(page.session.state, true).filter((line) => line.includes("Row"))).toEqual(noted);
  expect(noted).toHaveLength(8);

  const bare = await rig.open(page.url, { probe: false, initScript: PAGE_HELPERS });
  await shows(bare, "version A");
  await bare.evaluate(times(3, "toggle()"));
  const outcome = "[noted, document.body.innerHTML]";
  expect(await bare.evaluate(outcome)).toEqual(await page.evaluate(outcome));

  await toggle(1);
  await save("Row.svelte", row("version B", ""), "version B");
  await toggle(4);
  const findings = await page.findings();
  expect(brief(findings)).toEqual(["directive-leftover Row 4"]);
  expect(fileAndLine(findings[0].grownAt)).toBe("Row.svelte:7");
  expect(page.errors).toEqual([]);
});
