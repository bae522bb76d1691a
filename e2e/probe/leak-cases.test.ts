import { expect, test } from "vitest";
import { brief } from "../directives/events.ts";
import { LEAK_CASES, leakCaseUrl, runCycles } from "../support/leak-cases.ts";
import { useProbeRig } from "../support/probe-page.ts";

/* The public bug reports, as they look to someone who only browses. */

const rig = useProbeRig();

async function browse(name, variant, cycles = 30) {
  const page = await rig.open(leakCaseUrl(rig.server, name, variant));
  await page.evaluate(runCycles(cycles));
  return page;
}

const findingsOf = async (name, variant = "leaky") => (await browse(name, variant)).findings();

test("Bootstrap's Map is the one culprit", async () => {
  expect(await findingsOf("bootstrap-tooltip")).toMatchObject([
    { name: "elementMap", count: 30, createdAt: { line: 23 } },
  ]);
});

test("Stimulus 3.1.0's Map is the one culprit, with the controllers beneath it", async () => {
  const findings = await findingsOf("stimulus-controller");
  expect(findings).toMatchObject([{ name: "eventListenerMaps", count: 30, createdAt: { line: 67 } }]);
  expect(findings[0].holds).toContainEqual(
    expect.objectContaining({ kind: "directive-retained", name: "note" }),
  );
});

test("it stays the one culprit while its newest elements have outlived no garbage collection", async () => {
  const page = await browse("stimulus-controller", "leaky", 12);
  await page.settle();
  await page.evaluate(runCycles(18));
  await page.session.refresh();
  expect(await page.session.suspects()).toMatchObject([{ name: "eventListenerMaps", count: 30 }]);
});

test("x-row ranks first in Alpine 3.14.1", async () => {
  const findings = await findingsOf("alpine-nested");
  expect(brief(findings)).toEqual(["directive-missing-unload x-row 30"]);
  expect(findings[0].summary).toMatch(/^`x-row` \(alpine-nested.html:18:\d+\).* 30 loads, 0 unloads\./);
  expect(findings[0].summary).toContain("alpine-nested.html:20");
});

test.each([
  ["es6-collections", "shim-keys", "WeakMap._keys", "es6-collections/index.js", 16],
  ["weakmap-polyfill", "shim-outliving-values", "WeakMap", "weakmap-polyfill.js", 14],
  ["jquery1-cache", "shim-orphaned-values", "jQuery.cache", "jquery.js", 14],
])("%s blames the store, with the line that fills it", async (name, kind, culprit, definedIn, line) => {
  const page = await browse(name, "leaky", 12);
  const findings = await page.findings();
  expect(findings).toMatchObject([{ kind, name: culprit, count: 12 }]);
  expect(findings[0].createdAt.url).toContain(definedIn);
  expect(findings[0].growthStack.find(({ url }) => url.includes(".html")).line).toBe(line);

  await page.evaluate(runCycles(3));
  expect(await page.findings()).toMatchObject([{ kind, count: 15 }]);
  expect(page.errors).toEqual([]);
});

test.each(LEAK_CASES)("the twin of %s raises nothing", async (name) => {
  expect(brief(await findingsOf(name, "fixed"))).toEqual([]);
});
