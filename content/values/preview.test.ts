import fc from "fast-check";
import { expect, test } from "vitest";
import { MAX_TEXT_CHARACTERS } from "../../core/protocol/wire.ts";
import { textOf } from "./preview.ts";

class Order {
  id = 7;
  lines = [1, 2];
}

test.each([
  [-0, "-0"],
  [10n ** 200n, "…n"],
  ['say "hi"', '"say \\"hi\\""'],
  [new Order(), "Order {id: 7, lines: Array(2)}"],
  [[1, "a", {}, null, 5], 'Array(5) [1, "a", {…}, null, …]'],
  [new Map([[1, 1]]), "Map(1)"],
  [new (class Tags extends Set {})(), "Tags(0)"],
  [new WeakRef(Order), "WeakRef → ƒ Order()"],
  [new Date(Number.NaN), "Invalid Date"],
])("case %# reads as the Console would show it", (value, text) => {
  expect(textOf(value)).toBe(text);
});

test("runs no getter and no toString", () => {
  const ran = [];
  const value = {
    get total() {
      return ran.push("getter");
    },
    toString: () => ran.push("toString"),
  };
  expect(textOf(value)).toBe("{total: (…), toString: ƒ toString()}");
  expect(ran).toEqual([]);
});

test("any value fits the protocol", () => {
  const anything = fc.anything({
    withBigInt: true,
    withMap: true,
    withNullPrototype: true,
    withSparseArray: true,
    values: [fc.string({ size: "large" }), fc.double()],
  });
  fc.assert(
    fc.property(anything, (value) => textOf(value).length <= MAX_TEXT_CHARACTERS + 1),
    { seed: 1, numRuns: 200 },
  );
});
