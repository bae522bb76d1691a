import { readFileSync } from "node:fs";
import { compile } from "svelte/compiler";
import { describe, expect, test } from "vitest";
import { brief, definedAt, directiveNamed, logOf, times } from "../directives/events.ts";
import { lineOf } from "../support/lines.ts";
import { useProbeRig } from "../support/probe-page.ts";
import { ANGULAR_15, ANGULAR_17, ANGULAR_22, openBuild, REACT_18, ZONE } from "./builds.ts";

const rig = useProbeRig();
const lineIn = (app, part) => lineOf(readFileSync(`${import.meta.dirname}/apps/${app}`, "utf8"), part);

const BUILDS = {
  "React 19": { entry: "react.jsx" },
  "React 19 in development": { entry: "react.jsx", isDevelopment: true },
  "React 18": { entry: "react.jsx", alias: REACT_18 },
  "React 18 in development": { entry: "react.jsx", alias: REACT_18, isDevelopment: true },
  "Angular 20": { entry: "angular.js" },
  "Angular 22 in development": { entry: "angular.js", alias: ANGULAR_22, isDevelopment: true },
  "Angular 17 in development, with zone.js": {
    entry: "angular.js",
    alias: ANGULAR_17,
    isDevelopment: true,
    before: ZONE,
  },
  "Vue 3": { entry: "vue.js" },
  "Vue 3 in development": { entry: "vue.js", isDevelopment: true },
};
const ROW = { "react.jsx": "function Row", "angular.js": "class Row", "vue.js": "setup(props)" };

describe.each(Object.entries(BUILDS))("%s", (title, build) => {
  const framework = title.split(" ")[0];

  test("logs what the callbacks record, under the source's names, and changes nothing", async () => {
    const outcomes = [];
    for (const probe of [false, true]) {
      const page = await openBuild(rig, build, {
        probe,
        initScript: "console.error = console.warn = (first) => noted.push(String(first))",
      });
      await page.evaluate("bundle.run()");
      const noted = await page.evaluate("[...noted]");
      const state = probe && (await page.session.refresh()) && (await page.session.nameComponents());
      if (state) {
        expect(state.directives.adapters).toEqual([{ framework, state: "watching", message: null }]);
        expect(logOf(state, true)).toEqual(noted);
        expect(noted.length).toBeGreaterThan(15);
        expect(await definedAt(page, "Row")).toBe(`${build.entry}:${lineIn(build.entry, ROW[build.entry])}`);
      }
      if (framework !== "Vue") await page.evaluate("bundle.visit('error', false)");
      outcomes.push([await page.evaluate("[noted, document.body.innerHTML]"), page.errors]);
    }
    expect(outcomes[1]).toEqual(outcomes[0]);
  });

  test("takes nothing that it hides, repeats or keeps for a fault", async () => {
    const page = await openBuild(rig, build);
    await page.evaluate(times(6, "await bundle.visitOddities()"));
    expect(brief(await page.findings())).toEqual([]);
    await page.evaluate("bundle.clear()");
    expect(brief(await page.findings())).toEqual([]);
    const { loads, unloads } = directiveNamed(await page.session.nameComponents(), "Widget");
    expect([unloads, loads > 5]).toEqual([loads, true]);
    expect(page.errors).toEqual([]);
  });
});

const RESOURCES = ["interval", "listener", "observer", "channel"];
const OTHER_FAULTS = {
  entry: "directive-leftover Widget 6",
  element: "directive-retained Widget 6",
  root: "directive-missing-unload Widget 6",
  error: "directive-error Brittle 6",
};

describe.each([
  ["React 19", RESOURCES, Object.keys(OTHER_FAULTS)],
  ["Angular 20", [...RESOURCES, "subscription"], Object.keys(OTHER_FAULTS)],
  ["Angular 17 in development, with zone.js", ["interval", "listener"], []],
  ["Vue 3", ["listener"], ["entry", "element", "root"]],
])("faults in %s", (title, resources, others) => {
  async function visit(kinds, isTidy) {
    const page = await openBuild(rig, BUILDS[title]);
    for (const kind of kinds) await page.evaluate(times(6, `await bundle.visit("${kind}", ${isTidy})`));
    return page;
  }

  test("the clean twins raise nothing", async () => {
    expect(brief(await (await visit([...resources, ...others], true)).findings())).toEqual([]);
  });

  test("each kind of resource that is left is counted, and blamed on its component", async () => {
    const page = await visit(resources, false);
    const findings = await page.findings();
    expect(brief(findings)).toEqual(resources.map(() => "directive-leftover Widget 6"));
    expect(findings.map(({ component }) => component?.name)).toEqual(resources.map(() => "Widget"));
    const { faults } = directiveNamed(page.session.state, "Widget");
    expect(faults.map(({ kind }) => kind)).toEqual(expect.arrayContaining(resources));
  });

  test.each(others)("%s", async (kind) => {
    const findings = await (await visit([kind], false)).findings();
    expect(brief(findings)).toEqual([OTHER_FAULTS[kind]]);
    expect(findings[0].component?.name).toBe(OTHER_FAULTS[kind].split(" ")[1]);
  });
});

test.each(["React 19", "Angular 20", "Vue 3"])(
  "a long list in %s is logged whole before any panel asks",
  async (title) => {
    const page = await openBuild(rig, BUILDS[title]);
    await page.evaluate("bundle.showMany(2000).then(() => bundle.showMany(1500))");
    await page.session.refresh();
    const state = await page.session.nameComponents();
    const phases = (lines) =>
      lines.map((line) => line.split(" ", 2).join()).filter((line) => !line.startsWith("alter"));
    const isRow = (line) => line.endsWith("Row");
    const noted = await page.evaluate("noted");
    expect(phases(logOf(state, true)).filter(isRow)).toEqual(phases(noted).filter(isRow));
    const { id, live, alters } = directiveNamed(state, "Row");
    expect(alters).toBe(noted.filter((line) => line.startsWith("alter Row")).length);

    const listed = async () => {
      await page.session.refresh();
      return (await page.session.client.call("bindings", { directive: id, offset: 0, limit: 1 })).total;
    };
    await expect.poll(listed).toBe(live);
    const handle = await page.evaluate("__KEYHOLE__.handle(r1400)");
    expect(await page.session.client.call("bindingsOf", { handle })).toMatchObject([
      { directive: id, state: "loaded" },
    ]);
  },
);

test("Angular 15, whose views are laid out otherwise, is watched too", async () => {
  const page = await openBuild(rig, { entry: "angular15.js", alias: ANGULAR_15, before: ZONE });
  await page.evaluate(times(6, "await bundle.visit(true)"));
  expect(brief(await page.findings())).toEqual([]);
  const log = logOf(await page.session.nameComponents(), true).filter((line) => line.includes("Widget"));
  expect([log, log.length]).toEqual([await page.evaluate("noted"), 12]);
  await page.evaluate(times(6, "await bundle.visit(false)"));
  expect(brief(await page.findings())).toEqual(["directive-leftover Widget 6"]);
  expect(page.errors).toEqual([]);
});

test("Angular's hot updates are no fault, and what they make anew is still watched", async () => {
  const page = await openBuild(rig, BUILDS["Angular 22 in development"]);
  const widgets = async () => {
    const findings = brief(await page.findings());
    const { loads, unloads } = directiveNamed(await page.session.nameComponents(), "Widget");
    return { findings, loads, unloads };
  };
  await page.evaluate("bundle.showBoard()");
  await page.evaluate(times(6, "bundle.replaceBoard(true)"));
  expect(await widgets()).toEqual({ findings: [], loads: 7, unloads: 6 });
  await page.evaluate(times(4, "bundle.replaceBoard(false)"));
  expect(await widgets()).toEqual({ findings: ["directive-leftover Widget 3"], loads: 11, unloads: 10 });
  expect(page.errors).toEqual([]);
});

test("a React leak is told by component, collection and effect", async () => {
  const page = await openBuild(rig, BUILDS["React 19"]);
  await page.evaluate(times(8, "await bundle.visitUsers()"));
  const [users, set] = [lineIn("react.jsx", "function Users"), lineIn("leaks.js", "subscribers = ")];
  expect((await page.findings()).map(({ summary }) => summary)).toEqual([
    `\`Users\` (react.jsx:${users}) unmounted 8 times, and each time left its entry in \`subscribers\` (leaks.js:${set}); ` +
      `the effect at line ${users + 2} returns no clean-up. Added at react.jsx:${users + 3}.`,
  ]);
});

test.each(["before", "after"])(
  "React DevTools, installed %s the probe, sees the same commits",
  async (when) => {
    const backend = readFileSync(
      `${import.meta.dirname}/../node_modules/react-devtools-core/dist/backend.js`,
      "utf8",
    );
    const install = `${backend}\n;ReactDevToolsBackend.initialize(); window.commits = 0;
    __REACT_DEVTOOLS_GLOBAL_HOOK__.onCommitFiberRoot = () => commits++;`;
    const probe = readFileSync(`${import.meta.dirname}/../../dist/probe.js`, "utf8");
    const initScript = (when === "before" ? [install, probe] : [probe, install]).join("\n;");
    const page = await openBuild(rig, BUILDS["React 19 in development"], { probe: false, initScript });
    await page.evaluate("bundle.run()");
    await page.session.refresh();
    expect(logOf(await page.session.nameComponents(), true)).toEqual(await page.evaluate("noted"));
    expect(await page.evaluate("[__REACT_DEVTOOLS_GLOBAL_HOOK__.renderers.size, commits]")).toEqual([1, 8]);
  },
);

test("a library's Svelte component is the library's, though no frame or map has its file", async () => {
  const source = "<script>$effect(() => {});</script><p>Tab</p>";
  const options = { dev: true, filename: "node_modules/kit/Tab.svelte" };
  const transform = (_, id) =>
    id.endsWith(".svelte") ? { code: compile(source, options).js.code, map: { mappings: "" } } : null;
  const plugins = [{ name: "library", transform }];
  const page = await openBuild(rig, { entry: "svelte.js", isDevelopment: true, plugins });
  await page.evaluate("tick()");
  await page.session.refresh();
  expect(directiveNamed(await page.session.nameComponents(), "Tab").library).toBe("kit");
});
