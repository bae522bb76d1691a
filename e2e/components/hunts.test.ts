import { svelte } from "@sveltejs/vite-plugin-svelte";
import { expect, test } from "vitest";
import { fileAndLine, shortPosition } from "../../core/sources/positions.ts";
import { definedAt, directiveNamed, PAGE_HELPERS } from "../directives/events.ts";
import { huntUrl } from "../hunt/hunt-rig.ts";
import { startVite, startWebpack } from "../sources/dev-servers.ts";
import { useProbeRig } from "../support/probe-page.ts";
import { markupOf, openBuild } from "./builds.ts";

const rig = useProbeRig();
const pageOf = async (build) =>
  rig.server.page(`<script>${PAGE_HELPERS}</script>${await markupOf(rig.server, build)}`);

const huntOn = (url, step) => huntUrl(url, { step, warmUp: 1 });

test("a hunt names the component that leaks while it renders, and a clean one lists its components", async () => {
  const url = await pageOf({ entry: "react.jsx" });
  const leaky = await huntOn(url, "bundle.visitSidebar()");
  expect(leaky.findings).toMatchObject([
    { confidence: "confirmed", component: { name: "Sidebar", framework: "React" } },
  ]);

  const { findings, directives } = await huntOn(url, "bundle.visit('listener', true)");
  expect(findings).toEqual([]);
  const { loads, unloads } = directives.find(({ name }) => name === "Widget");
  expect([unloads, loads > 3]).toEqual([loads, true]);
});

test("a collection in which a component leaves its entry has the component's remedy", async () => {
  const url = await pageOf({ entry: "angular.js" });
  expect((await huntOn(url, "bundle.visit('entry', false)")).findings).toMatchObject([
    { name: "subscribers", remedy: expect.stringMatching(/^Delete the entry in `ngOnDestroy`/) },
  ]);
  expect((await huntOn(url, "bundle.visit('entry', true)")).findings).toEqual([]);
});

test("so has an array that keeps the unmounted component that fills it", async () => {
  const url = await pageOf({ entry: "react.jsx" });
  expect((await huntOn(url, "bundle.visitPreview(false)")).findings).toMatchObject([
    { name: "previews", remedy: expect.stringMatching(/^Remove the entry in the effect's clean-up/) },
  ]);
  expect((await huntOn(url, "bundle.visitPreview(true)")).findings).toEqual([]);
});

test("components are placed in webpack's evaluated modules", async () => {
  const project = {
    "index.js": `import { createElement } from "react"; import { flushSync } from "react-dom"; import { createRoot } from "react-dom/client";
      import { Users } from "./users.js";
      const root = createRoot(document.querySelector("main"));
      window.step = () => [createElement(Users), null].forEach((tree) => flushSync(() => root.render(tree)));`,
    "users.js": `import { useEffect } from "react";

      export function Users() {
        useEffect(() => { addEventListener("resize", () => {}); }, []);
      }`,
  };
  const { findings } = await huntOn((await startWebpack(project, "eval-source-map")).url, "step()");
  expect(findings.map(({ component }) => `${component.name} ${fileAndLine(component.definedAt)}`)).toEqual([
    "Users users.js:3",
  ]);
});

test("a production build of Svelte says that it cannot be seen, and its leaks still name their component", async () => {
  const build = {
    entry: "svelte.js",
    plugins: [svelte({ configFile: false, compilerOptions: { dev: false } })],
  };
  const page = await openBuild(rig, build);
  await page.evaluate("tick()");
  expect((await page.session.refresh()).directives.adapters).toEqual([
    { framework: "Svelte", state: "unseen", message: expect.stringContaining("development build") },
  ]);
  expect(await page.evaluate("[host.textContent, 'component_function' in {}]")).toEqual(["Hello", false]);
  const { findings } = await huntOn(page.url, "bundle.listen()");
  expect(findings).toMatchObject([{ component: { name: "Hello", framework: "Svelte" } }]);
});

test("a route of Svelte's is named by its folder, and its effects that go on running by their line", async () => {
  const project = {
    "index.js": `import { flushSync, mount, unmount } from "svelte"; import Page from "./people/+page.svelte";
      window.step = () => { const page = mount(Page, { target: document.body }); flushSync(); unmount(page); };`,
    "clock.svelte.js": "export const clock = $state({ minute: 0 });",
    "people/+page.svelte": `<script>
      import { onMount } from "svelte";
      import { clock } from "../clock.svelte.js";
      onMount(() => {
        const stop = $effect.root(() => {
          $effect(() => void (document.title = clock.minute));
        });
        if (location.search) return stop;
      });
    </script><p>People</p>`,
  };
  const plugins = [svelte({ configFile: false, prebundleSvelteLibraries: false })];
  const { url } = await startVite(project, { plugins, optimizeDeps: { noDiscovery: true } });
  const { findings } = await huntUrl(url);
  expect(findings.map(({ grownAt, component }) => [shortPosition(grownAt), component.name])).toEqual([
    ["people/+page.svelte:6", "people/+page"],
  ]);
  expect((await huntUrl(`${url}?clean`)).findings).toEqual([]);

  const page = await rig.open(url);
  await page.evaluate("step()");
  await page.session.refresh();
  expect(directiveNamed(await page.session.nameComponents(), "people/+page").library).toBeUndefined();
  expect(await definedAt(page, "people/+page")).toBe("+page.svelte:1");
});
