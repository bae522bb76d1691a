import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BucketMap, ComponentMap } from "./bucket-map.ts";
import { CentralCacheMap } from "./central-cache.ts";
import { dropped, survivorsOf } from "./forced-gc.ts";
import { HiddenLockerMap } from "./hidden-locker.ts";
import { PairPropertyMap } from "./pair-property.ts";
import { ParallelArrayMap } from "./parallel-arrays.ts";

const COUNT = 200;
const NATIVE = {
  keysKept: false,
  valuesKept: false,
  cyclesKept: false,
  outlive: false,
  mark: null,
  frozen: "works",
};
const STRONG = { ...NATIVE, keysKept: true, valuesKept: true, cyclesKept: true };
const ON_KEY = { ...NATIVE, outlive: true, frozen: "throws" };

const designs = [
  { name: "native WeakMap", make: () => new WeakMap(), ...NATIVE },
  { name: "parallel arrays", make: () => ParallelArrayMap(), ...STRONG },
  { name: "BucketMap", make: () => new BucketMap({ getBucketName: (key) => typeof key }), ...STRONG },
  { name: "BucketMap with a WeakMap", make: () => new BucketMap({ WeakMap }), ...NATIVE },
  { name: "ComponentMap", make: () => new ComponentMap(), ...STRONG },
  { name: "ComponentMap with a WeakMap", make: () => new ComponentMap({ WeakMap }), ...NATIVE },
  { name: "[key, value] property", make: () => new PairPropertyMap(), ...ON_KEY, mark: /^__st\w+__$/ },
  { name: "hidden locker", make: () => new HiddenLockerMap(), ...ON_KEY, mark: /^\w+$/ },
  {
    name: "central cache",
    make: () => new CentralCacheMap(),
    ...ON_KEY,
    valuesKept: true,
    cyclesKept: true,
    mark: /^cache/,
    frozen: "lost",
  },
];

/** Keys that tempt a shim: one inherits from another, one has no prototype, some are named like built-ins. */
function awkwardKeys() {
  const parent = {};
  return [
    parent,
    Object.create(parent),
    Object.create(null),
    () => {},
    [],
    { name: "__proto__" },
    { name: "constructor" },
  ];
}

const operations = fc.array(
  fc.record({
    method: fc.constantFrom("get", "has", "set", "delete"),
    map: fc.nat(1),
    key: fc.nat(awkwardKeys().length - 1),
    value: fc.constantFrom(undefined, null, 0, "text", {}),
  }),
  { maxLength: 80, size: "max" },
);

describe.each(designs)("$name", ({ make, keysKept, valuesKept, cyclesKept, outlive, mark, frozen }) => {
  test("two maps that share keys answer as native WeakMaps do", () => {
    const property = fc.property(operations, (steps) => {
      const keys = awkwardKeys();
      const maps = [make(), make()];
      const natives = [new WeakMap(), new WeakMap()];
      for (const { method, map, key, value } of steps) {
        const expected = natives[map][method](keys[key], value);
        expect(maps[map][method](keys[key], value)).toBe(method === "set" ? maps[map] : expected);
      }
    });
    fc.assert(property, { seed: 3, numRuns: 60 });
  });

  test("a primitive is refused as a key, and is never found", () => {
    const map = make();
    for (const key of [undefined, null, 1, "key"]) {
      expect(() => map.set(key, 1)).toThrow(TypeError);
      expect([map.get(key), map.has(key), map.delete(key)]).toEqual([undefined, false, false]);
    }
  });

  test(`dropped keys are ${keysKept ? "kept" : "freed"}, and their values ${valuesKept ? "kept" : "freed"}`, async () => {
    const map = make();
    const keys = dropped(COUNT, (key) => map.set(key, 1));
    const values = dropped(COUNT, (value) => map.set({}, value));
    const cyclicKeys = dropped(COUNT, (key) => map.set(key, { key }));
    expect(await survivorsOf(keys)).toBe(keysKept ? COUNT : 0);
    expect(await survivorsOf(values)).toBe(valuesKept ? COUNT : 0);
    expect(await survivorsOf(cyclicKeys)).toBe(cyclesKept ? COUNT : 0);
    expect(map.has({})).toBe(false);
  });

  test(`values ${outlive ? "outlive" : "go with"} their map on living keys`, async () => {
    const keys = Array.from({ length: COUNT }, () => ({}));
    const values = dropped(COUNT, (value, index) => make().set(keys[index], value));
    expect(await survivorsOf(values)).toBe(outlive ? COUNT : 0);
    expect(keys).toHaveLength(COUNT);
  });

  test("a value lives with its entry, and is freed by delete", async () => {
    const map = make();
    const keys = Array.from({ length: COUNT }, () => ({}));
    const values = dropped(COUNT, (value, index) => map.set(keys[index], value));
    expect(await survivorsOf(values)).toBe(COUNT);
    for (const key of keys) map.delete(key);
    expect(await survivorsOf(values)).toBe(0);
    expect(map.has(keys[0])).toBe(false);
  });

  test(`it leaves ${mark ? "one mark" : "no mark"} on a key`, () => {
    const key = {};
    make().set(key, 1);
    expect(Reflect.ownKeys(key)).toEqual(mark ? [expect.stringMatching(mark)] : []);
  });

  test(`a frozen key: ${frozen}`, () => {
    const map = make();
    const key = Object.freeze({});
    if (frozen === "throws") expect(() => map.set(key, 1)).toThrow(TypeError);
    else expect(map.set(key, 1).get(key)).toBe(frozen === "works" ? 1 : undefined);
  });
});

test("parallel arrays come as a frozen object that shows nothing but its methods", () => {
  const map = ParallelArrayMap();
  expect(Object.isFrozen(map)).toBe(true);
  expect(Reflect.ownKeys(map)).toEqual(["get", "has", "set", "delete"]);
});

test("the [key, value] property is not enumerable, and holds just that pair", () => {
  const map = new PairPropertyMap();
  const key = {};
  map.set(key, "value");
  expect(Object.keys(key)).toEqual([]);
  expect(key[map.name][0]).toBe(key);
  expect(key[map.name][1]).toBe("value");
});

test("the central cache holds a value under the key's id, until its last entry is deleted", () => {
  const map = new CentralCacheMap();
  const key = {};
  map.set(key, "value");
  const id = key[CentralCacheMap.expando];
  expect(Object.values(CentralCacheMap.cache[id])).toEqual(["value"]);
  map.delete(key);
  expect(id in CentralCacheMap.cache).toBe(false);
});

describe("the hidden locker", () => {
  test("is hidden from getOwnPropertyNames, and prints as native code", () => {
    const key = { own: 1 };
    new HiddenLockerMap().set(key, "value");
    expect(Object.getOwnPropertyNames(key)).toEqual(["own"]);
    for (const fn of [HiddenLockerMap, HiddenLockerMap.prototype.set, Object.getOwnPropertyNames]) {
      expect(String(fn)).toBe(`function ${fn.name}() { [native code] }`);
    }
  });

  test("gives nothing to someone who finds it without the secret", () => {
    const key = {};
    new HiddenLockerMap().set(key, "value");
    const locks = Object.values(key[Reflect.ownKeys(key)[0]]);
    expect(locks.map((lock) => lock({}))).toEqual([undefined]);
  });
});
