import { expect, test } from "vitest";
import { lineOf, useHuntRig } from "./hunt-rig.ts";
import { ADDS, LEAK_PATTERNS, patternScript } from "./leak-patterns.ts";

const rig = useHuntRig();

test.each(Object.entries(LEAK_PATTERNS))("finds %s, and nothing else", async (_, { source, finding }) => {
  const { findings } = await rig.huntScript(patternScript(source, true));
  const { path } = finding;
  expect(findings).toMatchObject([
    {
      ...finding,
      path: path instanceof RegExp ? expect.stringMatching(path) : path,
      confidence: "confirmed",
      growth: { perCycle: 1 },
      grownAt: source.includes(ADDS) ? { line: lineOf(source, ADDS) } : null,
    },
  ]);
});

/** One page for all, since a finding of any would fail the test and name itself. */
function together(leaks: boolean): string {
  const scripts = Object.values(LEAK_PATTERNS).map(
    ({ source }) => `${patternScript(source, leaks)} steps.push(step);`,
  );
  return `const steps = [];\n${scripts.join("\n")}\nwindow.step = () => steps.forEach((each) => each());`;
}

test("their clean twins raise nothing", async () => {
  expect(await rig.huntScript(together(false))).toMatchObject({ findings: [], hunt: { notes: [] } });
});

test("unrelated leaks that grow at the same pace stay separate findings", async () => {
  const { findings } = await rig.huntScript(together(true));
  const names = Object.values(LEAK_PATTERNS).map(({ finding }) => finding.name);
  // Nothing can be seen to hold a promise's reactions, so only their pace is left to place them by.
  expect(findings.map(({ name }) => name).sort()).toEqual(names.filter((name) => name !== "onClosed").sort());
});
