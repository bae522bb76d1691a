import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { EnumerableWeakMap } from "./enumerable-weak-map.ts";

function valuesOf(map) {
  const values = [];
  map.forEach((value) => void values.push(value));
  return values;
}

test("lists its entries in the order in which their keys came", () => {
  const [a, b, c] = [{}, {}, {}];
  const map = new EnumerableWeakMap();
  for (const [key, value] of [
    [a, 1],
    [b, 2],
    [c, 3],
    [a, 4],
  ])
    map.set(key, value);
  expect([map.delete(b), map.delete(b)]).toEqual([true, false]);
  expect(valuesOf(map)).toEqual([4, 3]);
  map.clear();
  expect([map.has(a), map.has(c), map.slotCount]).toEqual([false, false, 0]);
});

test("keeps no key alive, not even through a slot that is kept between slices", async () => {
  const kept = {};
  const map = new EnumerableWeakMap();
  map.set(kept, "kept");
  const slot = map.set({}, "dropped");
  // A WeakRef holds its target until the task ends.
  await setImmediate();
  gc();
  expect(map.keyOf(slot)).toBeUndefined();
  expect([valuesOf(map), map.slotCount, map.has(kept)]).toEqual([["kept"], 1, true]);
});
