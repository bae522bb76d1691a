import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { EnumerableWeakMap } from "../../content/base/enumerable-weak-map.ts";
import { collectGarbage, dropped, survivorsOf } from "./forced-gc.ts";
import { WeakerSet } from "./weaker-set.ts";

test("while its members live, it answers as a native Set does", () => {
  const member = fc.constantFrom({ id: 1 }, { id: 2 }, Object.freeze({ id: 3 }), [], () => {});
  const step = fc.tuple(fc.constantFrom("add", "add", "add", "has", "delete", "delete", "clear"), member);
  const property = fc.property(
    fc.array(member),
    fc.array(step, { maxLength: 40, size: "max" }),
    (members, steps) => {
      const set = new WeakerSet(members);
      const native = new Set(members);
      for (const [method, item] of steps) {
        const expected = native[method](item);
        expect(set[method](item)).toBe(method === "add" ? set : expected);
        expect(set.size).toBe(native.size);
        for (const view of ["keys", "values", "entries", Symbol.iterator])
          expect([...set[view]()]).toEqual([...native[view]()]);
      }
    },
  );
  fc.assert(property, { seed: 3, numRuns: 50 });
});

test("forEach passes what a native Set passes, and follows changes made meanwhile", () => {
  const [a, b, c] = [{ id: "a" }, { id: "b" }, { id: "c" }];
  const [visits, nativeVisits] = [WeakerSet, Set].map((Kind) => {
    const set = new Kind([a, b]);
    const seen = [];
    set.forEach(function (member, again, owner) {
      this.push([member, again, owner === set]);
      if (member === a) set.add(c).delete(b);
    }, seen);
    return seen;
  });
  expect(visits).toEqual(nativeVisits);
  expect(visits).toHaveLength(2);
});

test("only objects are members", () => {
  const set = new WeakerSet();
  expect(() => set.add(1)).toThrow(TypeError);
  expect([set.has(1), set.delete(1)]).toEqual([false, false]);
});

test("it holds no member, and lists only the living", async () => {
  const kept = { kept: true };
  const set = new WeakerSet([kept]);
  const members = dropped(100, (member) => set.add(member));
  expect([...set]).toHaveLength(101);
  expect(await survivorsOf(members)).toBe(0);
  expect([set.size, ...set]).toEqual([1, kept]);
});

test("dead members give up their slots without being looked at", async () => {
  const set = new WeakerSet();
  const store = vi.spyOn(EnumerableWeakMap.prototype, "set");
  dropped(100, (member) => set.add(member));
  const [members] = store.mock.contexts;
  store.mockRestore();
  expect(members.slotCount).toBe(100);
  await expect.poll(() => collectGarbage().then(() => members.slotCount), { timeout: 30_000 }).toBe(0);
  expect(set.size).toBe(0);
});
