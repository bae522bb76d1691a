import fc from "fast-check";
import { expect, test } from "vitest";
import { collectGarbage, dropped, survivorsOf } from "./forced-gc.ts";
import { WeakerMap } from "./weaker-map.ts";

test("while its values live, it answers as a native Map does", () => {
  const key = fc.constantFrom(1, "1", Number.NaN, 0, -0, undefined, null, Symbol("key"), { key: true });
  const value = fc.constantFrom({ id: 1 }, { id: 2 }, () => {});
  const step = fc.tuple(
    fc.constantFrom("set", "set", "set", "get", "has", "delete", "delete", "clear"),
    key,
    value,
  );
  const property = fc.property(
    fc.array(fc.tuple(key, value)),
    fc.array(step, { maxLength: 40, size: "max" }),
    (entries, steps) => {
      const map = new WeakerMap(entries);
      const native = new Map(entries);
      for (const [method, ...args] of steps) {
        const expected = native[method](...args);
        expect(map[method](...args)).toBe(method === "set" ? map : expected);
        expect(map.size).toBe(native.size);
        for (const view of ["keys", "values", "entries", Symbol.iterator])
          expect([...map[view]()]).toEqual([...native[view]()]);
      }
    },
  );
  fc.assert(property, { seed: 3, numRuns: 50 });
});

test("forEach passes what a native Map passes, and follows changes made meanwhile", () => {
  const value = {};
  const [visits, nativeVisits] = [WeakerMap, Map].map((Kind) => {
    const map = new Kind([
      ["a", value],
      ["b", value],
    ]);
    const seen = [];
    map.forEach(function (each, key, owner) {
      this.push([each === value, key, owner === map]);
      if (key === "a") map.set("c", value).delete("b");
    }, seen);
    return seen;
  });
  expect(visits).toEqual(nativeVisits);
  expect(visits).toHaveLength(2);
});

test("only objects are values", () => {
  expect(() => new WeakerMap().set("key", 1)).toThrow(TypeError);
  expect(() => new WeakerMap([["key", null]])).toThrow(TypeError);
});

test("an entry goes when its value dies", async () => {
  const kept = {};
  const map = new WeakerMap([["kept", kept]]);
  const values = dropped(100, (value, index) => map.set(index, value));
  expect(map.size).toBe(101);
  expect(await survivorsOf(values)).toBe(0);
  expect([map.size, map.has(0), map.get(1), map.delete(2)]).toEqual([1, false, undefined, false]);
  expect([...map]).toEqual([["kept", kept]]);
});

test("a dead entry lets go of its key without being looked at", async () => {
  const map = new WeakerMap();
  const keys = dropped(100, (key) => map.set(key, {}));
  await expect.poll(() => survivorsOf(keys), { timeout: 30_000 }).toBe(0);
  expect(map.size).toBe(0);
});

test("the death of a replaced value leaves its successor", async () => {
  const map = new WeakerMap();
  const successor = {};
  dropped(1, (value) => map.set("key", value));
  map.set("key", successor);
  await collectGarbage();
  expect(map.get("key")).toBe(successor);
});

test("deleting or clearing frees a key whose value lives on", async () => {
  const map = new WeakerMap();
  const value = {};
  const deleted = dropped(50, (key) => map.set(key, value).delete(key));
  const cleared = dropped(50, (key) => map.set(key, value).set(key, value));
  map.clear();
  expect(await survivorsOf([...deleted, ...cleared])).toBe(0);
  expect(map.set("key", value).size).toBe(1);
});
