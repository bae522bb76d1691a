import { expect, test } from "vitest";
import { BucketMap, ComponentMap } from "./bucket-map.ts";

const bucketSizes = ({ store }) =>
  Object.fromEntries(Object.entries(store.buckets).map(([name, { keys }]) => [name, keys.length]));

test("ComponentMap sorts by displayName, else by name", () => {
  const map = new ComponentMap();
  map.set(function Button() {}, 1).set({ name: "Button" }, 2);
  map
    .set(
      Object.assign(function Inner() {}, { displayName: "Card" }),
      3,
    )
    .set({}, 4);
  expect(bucketSizes(map)).toEqual({ Button: 2, Card: 1, Unknown: 1 });
});

test("getBucketName replaces the default, and an emptied bucket goes", () => {
  const map = new ComponentMap({ getBucketName: ({ kind }) => kind });
  const [row, cell] = [
    { kind: "row", name: "A" },
    { kind: "cell", name: "A" },
  ];
  map.set(row, 1).set(cell, 2);
  expect(bucketSizes(map)).toEqual({ row: 1, cell: 1 });
  map.delete(row);
  expect(bucketSizes(map)).toEqual({ cell: 1 });
});

test("a given WeakMap is used instead of the buckets", () => {
  class Given extends WeakMap {}
  const key = {};
  const map = new BucketMap({ WeakMap: Given, getBucketName: () => expect.unreachable() }).set(key, 1);
  expect(map.store).toBeInstanceOf(Given);
  expect(map.store.get(key)).toBe(1);
});

test("a BucketMap with neither option says what it needs", () => {
  expect(() => new BucketMap()).toThrow("WeakMap or getBucketName");
});
