import { expect, test } from "vitest";
import { hasSettledBy, rateOf, trendOf } from "./series.ts";

const series = (sizes, cycles = sizes.map((_, cycle) => cycle)) => ({ cycles, sizes });

test.each([
  ["rises in every cycle", [5, 6, 7], "growing"],
  ["falls once", [5, 6, 7, 6, 8, 9], "stopped"],
  ["never rises", [5, 5, 5], "stopped"],
  ["has just risen for the first time", [5, 5, 5, 6], "rose-once"],
  ["rose once, long ago", [5, 6, 6, 6, 6, 6, 6, 6, 6], "stopped"],
  ["has risen twice, three cycles apart", [0, 0, 1, 1, 1, 2, 2, 2], "undecided"],
  ["has kept that rhythm four times", [0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4], "growing"],
  ["rose steadily, and then missed a cycle", [0, 1, 2, 3, 4, 5, 5], "undecided"],
  ["rose steadily, and then filled", [0, 1, 2, 3, 4, 4, 4, 4], "stopped"],
])("a size that %s", (_, sizes, trend) => {
  expect(trendOf(series(sizes))).toBe(trend);
});

test("where cycles were not measured, each of them must have gained", () => {
  expect(trendOf(series([2, 3, 6, 9], [0, 1, 4, 7]))).toBe("growing");
  expect(trendOf(series([2, 3, 6, 7], [0, 1, 4, 7]))).not.toBe("growing");
});

test("the rate of a leak that skips cycles does not depend on where the hunt starts or ends", () => {
  expect(rateOf(series([0, 1, 1, 1, 2, 2, 2, 3]))).toBe(1 / 3);
  expect(rateOf(series([0, 0, 0, 1, 1, 1, 2, 2, 2]))).toBe(1 / 3);
});

test.each([
  ["one rise before", [0, 4, 7], [5, 6, 6], true],
  ["a cache that filled before", [0, 1, 2, 3, 4, 5, 6, 7], [0, 1, 2, 2, 2, 2, 2, 2], true],
  ["one rise since", [0, 4, 7], [5, 5, 6], false],
  ["a leak that may be skipping cycles", [0, 2, 4, 5], [0, 1, 2, 2], false],
  ["what was first seen since", [7], [9], false],
])("whether it had settled by cycle 4: %s", (_, cycles, sizes, expected) => {
  expect(hasSettledBy(4, { cycles, sizes })).toBe(expected);
});
