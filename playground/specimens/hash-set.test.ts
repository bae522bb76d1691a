import fc from "fast-check";
import { expect, test } from "vitest";
import { HashSet } from "./hash-set.ts";

test("it answers as a native Set of strings does", () => {
  const key = fc.oneof(
    fc.nat(60).map(String),
    fc.constantFrom("", "__proto__", "😀"),
    fc.string({ unit: "binary" }),
  );
  const method = fc.oneof(
    { weight: 100, arbitrary: fc.constantFrom("add", "add", "add", "has", "remove") },
    { weight: 1, arbitrary: fc.constant("clear") },
  );
  const property = fc.property(fc.array(fc.tuple(method, key), { maxLength: 200, size: "max" }), (steps) => {
    const set = new HashSet();
    const native = new Set();
    for (const [name, item] of steps) {
      const expected = native[name === "remove" ? "delete" : name](item);
      expect(set[name](item)).toBe(name === "add" ? set : expected);
      expect(set.size).toBe(native.size);
    }
    expect(set.keys().sort()).toEqual([...native].sort());
  });
  fc.assert(property, { seed: 3, numRuns: 50 });
});

test("the buckets double whenever the load would pass 0.75", () => {
  const set = new HashSet();
  const doublings = [];
  for (let size = 1; size <= 100; size++) {
    const before = set.capacity;
    set.add(`key ${size}`).add(`key ${size}`);
    if (set.capacity !== before) doublings.push([size, set.capacity]);
  }
  expect(doublings).toEqual([
    [13, 32],
    [25, 64],
    [49, 128],
    [97, 256],
  ]);
  set.clear();
  expect([set.size, set.capacity]).toEqual([0, 16]);
});

test("only strings are keys", () => {
  const set = new HashSet().add("1");
  expect(() => set.add(1)).toThrow(TypeError);
  expect([set.has(1), set.remove(1), set.size]).toEqual([false, false, 1]);
});
