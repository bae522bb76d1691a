import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { dropped, survivorsOf } from "./forced-gc.ts";
import { WeakArrayMap } from "./weak-array-map.ts";

test("it answers as a Map keyed by the items' identities does", () => {
  const pool = [{}, {}, () => {}];
  const step = fc.tuple(
    fc.constantFrom("get", "has", "set"),
    fc.array(fc.nat(2), { maxLength: 3 }),
    fc.option(fc.nat(), { nil: undefined }),
  );
  const property = fc.property(fc.array(step, { maxLength: 100, size: "max" }), (steps) => {
    const map = new WeakArrayMap();
    const model = new Map();
    for (const [method, path, value] of steps) {
      const expected = model[method](path.join(), value);
      expect(
        map[method](
          path.map((index) => pool[index]),
          value,
        ),
      ).toBe(method === "set" ? map : expected);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
});

test("only arrays of objects are keys", () => {
  const map = new WeakArrayMap();
  for (const key of [[{}, 1], [null], {}, "ab", undefined]) {
    expect(() => map.set(key, 1)).toThrow(TypeError);
    expect([map.has(key), map.get(key)]).toEqual([false, undefined]);
  }
});

test("a lookup takes one step an item, however many entries there are", () => {
  const map = new WeakArrayMap();
  const keys = Array.from({ length: 1_000 }, () => [{}, {}, {}]);
  for (const key of keys) map.set(key, 1);
  const get = vi.spyOn(WeakMap.prototype, "get");
  const value = map.get([...keys[500]]);
  const steps = get.mock.calls.length;
  get.mockRestore();
  expect([value, steps]).toEqual([1, 3]);
});

test.each([0, 1, 2])("item %i is not held, and takes the value with it", async (position) => {
  const map = new WeakArrayMap();
  const living = [{}, {}];
  const items = dropped(100, (item) => map.set(living.toSpliced(position, 0, item), { item }));
  const values = dropped(100, (value) => map.set(living.toSpliced(position, 0, {}), value));
  map.set(living, { kept: true });
  expect(await survivorsOf([...items, ...values])).toBe(0);
  expect(map.get([...living])).toEqual({ kept: true });
});
