import { expect, test } from "vitest";
import { LOOKUP_SIZES } from "./limits.ts";
import { fateOf, growthOf } from "./measurements.ts";

const series = (cost, sizes = LOOKUP_SIZES) => sizes.map((keys) => ({ keys, nanoseconds: cost(keys) }));

test("a few strays change no fate", () => {
  const fates = [1_000, 998, 700, 2, 0].map((freed) => fateOf({ made: 1_000, freed }));
  expect(fates).toEqual(["freed", "freed", "partly", "kept", "kept"]);
});

test.each([
  ["a flat series", series(() => 20), "constant"],
  ["a search tree", series((keys) => 5 * Math.log2(keys)), "constant"],
  ["a disturbed last point", series((keys) => (keys === 100_000 ? 120 : 20)), "constant"],
  ["a search through an array, behind a fixed cost", series((keys) => 200 + keys / 10), "linear"],
  ["a search that the time box cut short", series((keys) => keys * 50, [100, 300, 1_000]), "linear"],
  [
    "a short series with a fixed cost",
    series((keys) => 35 + keys / 35, [100, 300, 1_000, 3_000, 10_000]),
    "linear",
  ],
  ["less than a decade", series((keys) => keys, [100, 300]), "unknown"],
  ["no points", [], "unknown"],
])("the growth of %s", (_, points, growth) => {
  expect(growthOf(points)).toBe(growth);
});
