import { expect, test } from "vitest";
import { directiveNamed } from "../directives/events.ts";
import { useProbeRig } from "../support/probe-page.ts";
import { aheadOfTime } from "./ahead-of-time.ts";
import { markupOf, ZONE } from "./builds.ts";

const rig = useProbeRig();
/** More than any rule needs to take a repeat for a leak. */
const ROUNDS = 6;

const open = async (build) => rig.openInPlaywright(rig.server.page(await markupOf(rig.server, build)));

/** Clicks through an app's pages, with a panel's pulls in between. Each step is a selector to wait for and click. */
async function tour(page, steps) {
  await page.page.emulateMedia({ reducedMotion: "reduce" });
  for (let round = 0; round < ROUNDS; round++) {
    for (const step of steps) {
      const target = page.page.locator(step.replace(/^mousedown /, "")).first();
      await target.dispatchEvent(step.startsWith("mousedown ") ? "mousedown" : "click");
    }
    await page.session.refresh();
  }
  await page.settle();
  expect((await page.findings()).map(({ summary }) => summary)).toEqual([]);
  expect(page.errors).toEqual([]);
  const state = await page.session.nameComponents();
  expect(state.page.capsReached.filter((cap) => cap === "directives" || cap === "stackCharacters")).toEqual(
    [],
  );
  const { directives } = state.directives;
  return {
    state,
    own: directives.filter(({ library }) => library === undefined).map(({ name }) => name),
    packages: directives.map(({ library }) => library),
  };
}

test("a clean antd app raises nothing, and its own components stand apart from the libraries'", async () => {
  const page = await open({ entry: "antd.jsx" });
  const { state, own, packages } = await tour(page, [
    ...["a:text('people')", "th:has-text('Name')", "li[title='2']"],
    ...[
      "a:text('profile')",
      "mousedown .ant-select",
      ".ant-select-item",
      ".ant-picker",
      ".ant-picker-cell",
      "text=Save",
    ],
    ...["a:text('reports')", "text=Weekly", "text=Export", "text=CSV", "text=Details", "text=OK"],
  ]);
  expect(own).toEqual(["Shell", "People", "Profile", "Reports"]);
  expect(directiveNamed(state, "People")).toMatchObject({ loads: ROUNDS, unloads: ROUNDS });
  expect(packages).toEqual(expect.arrayContaining(["antd", "react-router"]));
}, 120_000);

test("so does a clean Angular Material app, compiled ahead of time and with zone.js", async () => {
  const page = await open({
    entry: "material.ts",
    before: ZONE,
    plugins: [aheadOfTime("material.ts")],
  });
  const { state, own, packages } = await tour(page, [
    ...["a:text('people')", "text=Person 3"],
    ...["a:text('profile')", "mat-select", "mat-option"],
    ...["a:text('reports')", "text=Weekly", "text=Export", "text=CSV", "text=Details", "text=OK"],
  ]);
  expect(own).toEqual(["Shell", "People", "Profile", "Reports", "Details"]);
  expect(directiveNamed(state, "People")).toMatchObject({ loads: ROUNDS, unloads: ROUNDS });
  expect(packages).toEqual(expect.arrayContaining(["@angular/material", "@angular/router"]));
}, 120_000);
