import fc from "fast-check";
import { expect, test } from "vitest";
import { linearScale, logScale } from "./chart-scale.ts";

test("a count's axis has whole, round steps and holds the largest value", () => {
  expect(linearScale(0, 31, { steps: 4, roundUp: true }).ticks).toEqual([0, 10, 20, 30, 40]);
  fc.assert(
    fc.property(fc.maxSafeNat(), (highest) => {
      const { ticks, place } = linearScale(0, highest, { steps: 4, roundUp: true, leastStep: 1 });
      expect(ticks.every(Number.isInteger)).toBe(true);
      expect(ticks.length).toBeGreaterThan(1);
      expect(ticks.length).toBeLessThan(7);
      expect(place(highest)).toBeLessThanOrEqual(1);
    }),
    { seed: 1 },
  );
});

test("a logarithmic axis spans whole powers of ten, and puts zero at its start", () => {
  const { ticks, place } = logScale([0, 30, 80_000], 4);
  expect(ticks).toEqual([10, 100, 1_000, 10_000, 100_000]);
  expect([0, 10, 1_000].map(place)).toEqual([0, 0, 0.5]);
});
