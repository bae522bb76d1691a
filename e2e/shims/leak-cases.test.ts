import { describe, expect, test } from "vitest";
import { leakCaseUrl, runCycles } from "../support/leak-cases.ts";
import { useProbeRig } from "../support/probe-page.ts";

const rig = useProbeRig();

async function run(name, variant) {
  const page = await rig.open(leakCaseUrl(rig.server, name, variant));
  await page.evaluate(runCycles(12));
  return page;
}

describe.each([
  {
    name: "es6-collections",
    kind: "shim-keys",
    culprit: "WeakMap._keys",
    definedIn: "es6-collections/index.js",
    line: 16,
  },
  {
    name: "weakmap-polyfill",
    kind: "shim-outliving-values",
    culprit: "WeakMap",
    definedIn: "weakmap-polyfill.js",
    line: 14,
  },
  {
    name: "jquery1-cache",
    kind: "shim-orphaned-values",
    culprit: "jQuery.cache",
    definedIn: "jquery.js",
    line: 14,
  },
])("$name", ({ name, kind, culprit, definedIn, line }) => {
  test("blames the store, with the line that fills it", async () => {
    const page = await run(name, "leaky");
    const findings = await page.findings();
    expect(findings).toMatchObject([{ kind, name: culprit, count: 12 }]);
    expect(findings[0].createdAt.url).toContain(definedIn);
    expect(findings[0].growthStack.find(({ url }) => url.includes(".html")).line).toBe(line);

    await page.evaluate(runCycles(3));
    expect(await page.findings()).toMatchObject([{ kind, count: 15 }]);
    expect(page.errors).toEqual([]);
  });

  test("is quiet on the twin", async () => {
    expect(await (await run(name, "fixed")).findings()).toEqual([]);
  });
});
