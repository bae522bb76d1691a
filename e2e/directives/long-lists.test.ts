import { expect, test } from "vitest";
import { useProbeRig } from "../support/probe-page.ts";
import { brief, directiveNamed, HOST, logOf, openApp, times } from "./events.ts";

const rig = useProbeRig();

/* These lists have far more rows than are recorded in full while no panel asks. */

test("Vue rows without hooks are all counted, also those that go once a panel has asked", async () => {
  const page = await openApp(rig, "vue-rows.js", HOST);
  await page.evaluate("bundle.show(2000, 1).then(() => bundle.show(1500, 2))");
  const counts = async () => directiveNamed(await page.settle(), "Row");
  expect(await counts()).toMatchObject({ loads: 2000, alters: 1500, unloads: 500, live: 1500 });
  await page.evaluate("bundle.show(0)");
  expect(await counts()).toMatchObject({ loads: 2000, unloads: 2000, live: 0 });
  expect(brief(await page.findings())).toEqual([]);
});

test("no row's re-render is logged until a panel asks, and then they are", async () => {
  const page = await openApp(rig, "vue-rows.js", HOST);
  const loggedAlters = async () =>
    logOf(await page.session.refresh(), true).filter((line) => line.startsWith("alter Row")).length;
  await page.evaluate("bundle.show(2000, 1).then(() => bundle.show(2000, 2))");
  expect(await loggedAlters()).toBe(0);
  await page.evaluate("bundle.show(10, 3)");
  expect(await loggedAlters()).toBe(10);
});

test("a Vue row's update is one alter, with a hook of its own or without", async () => {
  const page = await openApp(rig, "vue-rows.js", HOST);
  await page.evaluate(`(async () => {
    await bundle.show(1000, 1);
    bundle.updates.isCounted = true;
    for (const size of [1, 2, 3]) await bundle.show(2000, size);
  })()`);
  expect(await page.evaluate("bundle.updates.count")).toBe(2000);
  expect(directiveNamed(await page.settle(), "Row")).toMatchObject({ loads: 2000, alters: 4000 });
});

test.each([
  ["never", ["directive-leftover Row 6"]],
  ["with its scope", []],
  ["in a hook added late", []],
])("the last of many Vue rows holds its interval, which it stops: %s", async (how, expected) => {
  const page = await openApp(rig, "vue-rows.js", HOST);
  await page.evaluate(times(6, `await bundle.show(2000, 1, "${how}"); await bundle.show(0)`));
  expect(brief(await page.findings())).toEqual(expected);
});
