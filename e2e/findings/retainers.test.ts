import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { fileAndLine } from "../../core/sources/positions.ts";
import { huntUrl, useHuntRig } from "../hunt/hunt-rig.ts";
import { lineOf } from "../support/lines.ts";
import { appPage } from "./app-page.ts";

const rig = useHuntRig();

/** Hunts in a minified application and in its clean twin, and answers with the former's findings by name. */
async function findingsOf(file: string) {
  const url = await appPage(rig.server, `e2e/findings/apps/${file}`);
  expect((await huntUrl(`${url}?clean`)).findings).toEqual([]);
  const { findings } = await huntUrl(url);
  for (const { name, createdAt, grownAt } of findings) expect(createdAt ?? grownAt, name).not.toBeNull();
  const source = readFileSync(join(import.meta.dirname, "apps", file), "utf8");
  return {
    found: Object.fromEntries(findings.map((finding) => [finding.name, finding])),
    at: (marker: string) => `${file}:${lineOf(source, marker)}`,
  };
}

test("paths have the source's names, and a remedy has evidence", async () => {
  const { found, at } = await findingsOf("plain.js");
  expect(Object.keys(found).sort()).toEqual([
    "Workspace.recentEditors",
    "Workspace.undoStack",
    "charts",
    "handler",
    "popups",
    "store….unread",
  ]);

  expect(found.charts.remedy).toContain(
    `\`dispose()\` (${at("dispose() {")}) was never called on the \`Chart\` objects made at ${at("makes a chart")}.`,
  );
  expect(`plain.js:${found.charts.excerpt?.line}`).toBe(at("makes a chart"));
  expect(found.popups.remedy).toContain(
    `never called on the objects made by \`createPopup\` at ${at("= createPopup()")}`,
  );
  expect(found["Workspace.recentEditors"]).toMatchObject({
    summary: expect.stringMatching(/`destroy\(\)` .* was called on the `Editor` objects/),
    remedy: "",
    samples: [expect.stringMatching(/^Editor \{/)],
  });

  const undo = found["Workspace.undoStack"];
  expect(undo).toMatchObject({ remedy: "", ownership: { code: "user" } });
  expect(undo.retainers?.map(({ label }) => label)).toEqual(["workspace", ".undoStack"]);
  expect(`plain.js:${undo.retainers?.[0].position?.original?.line}`).toBe(at("the workspace"));
  expect(undo.excerpt?.lines).toContain("  if (leaks) workspace.undoStack.push(Math.random());");

  expect(found["store….unread"].path).toBe("section.inbox.store….unread");
  expect(found.handler.summary).toContain(`through \`previous\` (${at("the link")}), with \`rows\``);
});

test("a library's leak leads to the user's call, and to the way back that the library offers", async () => {
  const { found, at } = await findingsOf("libraries.js");
  const findingAt = (marker) =>
    Object.values(found).find(
      ({ ownership: { drivenAt } }) => drivenAt && fileAndLine(drivenAt) === at(`// ${marker}`),
    );
  const remedyAt = (marker) => findingAt(marker)?.remedy;
  expect(remedyAt("picks")).toMatch(/^The objects made by `flatpickr` at .* have `destroy\(\)`/);
  expect(remedyAt("floats")).toMatch(
    /^`autoUpdate` returns a clean-up .* See that it is called on teardown.$/,
  );
  expect(remedyAt("drags")).toMatch(/^`unset\(\)` .* was never called on the objects made/);
  expect(remedyAt("undoes")).toMatch(/^`destroy\(\)` .* was never called on the `UndoManager` objects/);
  expect(remedyAt("styles")).toContain(`It grows each time that ${at("// styles")} runs.`);
  expect(findingAt("spins")?.name).toMatch(/^Timeline\./);
  expect(remedyAt("spins")).toMatch(/^`kill\(\)` .* was never called on the `Tween` objects/);
  expect(Object.keys(found)).toHaveLength(6);
});

test("a teardown is found on one of a record's many fields", async () => {
  const hunt = (leaks) =>
    rig.huntScript(`
      const tables = [], options = Object.fromEntries(Array.from({ length: 60 }, (_, index) => ["option" + index, index]));
      class Api { destroy() { tables.pop(); } }
      function step() {
        const settings = { ...options, api: new Api() };
        tables.push(settings);
        if (${!leaks}) settings.api.destroy();
      }`);
  expect((await hunt(true)).findings).toMatchObject([
    {
      name: "tables",
      remedy: expect.stringMatching(/^`destroy\(\)` .* was never called on the `Api` objects/),
    },
  ]);
  expect((await hunt(false)).findings).toEqual([]);
});

test("what Immer copies and freezes has the line of its reducer", async () => {
  const { found, at } = await findingsOf("immer.js");
  const lines = Object.values(found).map(({ name, grownAt }) => [
    name.split(".").at(-1),
    fileAndLine(grownAt),
  ]);
  expect(Object.fromEntries(lines)).toEqual({ byId: at("assign(byId"), trail: at("trail.push") });
});

test("a limit in an Immer reducer is a bound, and without it the state leaks", async () => {
  const url = await appPage(rig.server, "e2e/findings/apps/immer-limits.js");
  const verdictsAt = async (address) =>
    (await huntUrl(address)).findings.map(({ confidence, bound }) => [confidence, bound?.limit]);
  expect(await verdictsAt(`${url}?clean`)).toEqual(Array(4).fill(["suspected", 200]));
  expect(await verdictsAt(url)).toEqual(Array(4).fill(["confirmed", undefined]));
});

describe("a framework's internals read as its user wrote them", () => {
  test("React's refs, memos and effect dependencies", async () => {
    const { found, at } = await findingsOf("hooks.jsx");
    expect(Object.keys(found).sort()).toEqual([
      "a dependency of an effect of Feed",
      "a ref of Recorder",
      "results",
    ]);
    expect(found["a ref of Recorder"].path).toMatch(/ → <Recorder> → useRef\(\)\.current$/);
    expect(found.results.summary).toContain(
      `\`results\`, in a memo of \`Search\` (${at("function Search")}),`,
    );
  });

  test("a store, a subject and an event that the view in use subscribes to as well", async () => {
    const { found, at } = await findingsOf("shared-subscriptions.jsx");
    const blamed = Object.values(found).map(({ component, excerpt }) => [
      component.name,
      fileAndLine(excerpt.at),
    ]);
    expect(Object.fromEntries(blamed)).toEqual({
      Cart: at("// to the store"),
      Chat: at("// to the subject"),
      Chart: at("// to the window"),
    });
  });

  test("Vue's watchers and a component's state", async () => {
    const { found, at } = await findingsOf("vue.js");
    expect(Object.keys(found).sort()).toEqual(["drafts", "watchers of theme"]);
    expect(found["watchers of theme"].remedy).toContain(
      `made at ${at("watches the theme")} are never stopped`,
    );
    expect(found.drafts.summary).toContain("in the state of `Outbox`");
  });

  test("Vue's watchers, beside a view that is in use", async () => {
    const { found, at } = await findingsOf("vue-views.js");
    expect(Object.keys(found)).toEqual(["watchers of theme"]);
    expect(found["watchers of theme"].remedy).toContain(`made at ${at("watches the theme")}`);
  });

  test("Vue's watchers, where only their closures rise steadily", async () => {
    const { found, at } = await findingsOf("vue-noise.js");
    expect(Object.keys(found)).toEqual(["watchers of theme"]);
    expect(found["watchers of theme"].remedy).toContain(`made at ${at("watches the theme")}`);
  });

  test("Svelte's effects", async () => {
    const { found, at } = await findingsOf("clock.svelte.js");
    expect(Object.keys(found)).toEqual(["effects that read minute"]);
    expect(found["effects that read minute"].summary).toContain(at("$effect("));
  });

  test("RxJS's subscriptions", async () => {
    const { found, at } = await findingsOf("rxjs.js");
    expect(Object.values(found)).toMatchObject([
      {
        name: "subscriptions to prices.updates",
        remedy: expect.stringContaining(`never called on the subscriptions made at ${at("subscribes")}.`),
        ownership: { code: "driven", package: "rxjs" },
      },
    ]);
  });

  test("jQuery's handlers", async () => {
    const { found, at } = await findingsOf("jquery.js");
    expect(Object.values(found)).toMatchObject([
      {
        name: "jQuery handlers for resize.panel on window",
        formerNames: expect.arrayContaining(["events.resize"]),
        remedy: expect.stringContaining(`added at ${at("// listens")} is never taken off. Call \`.off()\``),
      },
    ]);
  });

  test("AngularJS's scopes and watchers", async () => {
    const { found, at } = await findingsOf("angularjs.js");
    expect(Object.keys(found).sort()).toEqual(["child scopes of $rootScope", "watchers on $rootScope"]);
    expect(found["child scopes of $rootScope"].remedy).toContain(`scopes made at ${at("makes a scope")}.`);
    expect(found["watchers on $rootScope"].remedy).toContain(at("// watches"));
  });
});
