import { expect, test } from "vitest";
import { unexplainedGrowth } from "./unexplained.ts";

test("a heap that grows while documents pile up points to frames", () => {
  const heap = { metric: "heap", sizes: [0, 1e6, 2e6] };
  const remedyBeside = (steadyGain) =>
    unexplainedGrowth(heap, 1e6, undefined, [heap, { metric: "documents", steadyGain }]).words.remedy;
  expect(remedyBeside(1)).toMatch(/^Documents pile up too\. Look for a frame/);
  expect(remedyBeside(0)).toMatch(/^Compare heap snapshots/);
});

test("a heap that grows beside a holder of strings points to substrings", () => {
  const heap = { metric: "heap", sizes: [0, 1e6, 2e6] };
  const remedyBeside = (sample) =>
    unexplainedGrowth(
      heap,
      1e6,
      undefined,
      [heap],
      [{ role: "holder", words: { name: "titles", samples: [sample] } }],
    ).words.remedy;
  expect(remedyBeside('"7" → "Quarterly report, draft"')).toMatch(
    /^Fix `titles` first: if its strings are cut/,
  );
  expect(remedyBeside('"7" → "Draft"')).toMatch(/^Compare heap snapshots/);
});
