import fc from "fast-check";
import { expect, test } from "vitest";
import { toJson } from "./json.ts";
import { isSameData } from "./same-data.ts";

const SEEDED = { seed: 1, numRuns: 300 };

test("writes what JSON.stringify does", () => {
  fc.assert(
    fc.property(fc.jsonValue(), (value) => void expect(toJson(value)).toBe(JSON.stringify(value))),
    SEEDED,
  );
  expect(toJson({ absent: undefined, holes: [undefined, Number.NaN] })).toBe('{"holes":[null,null]}');
});

test("runs no toJSON that an object inherits", () => {
  expect(toJson(Object.assign(Object.create({ toJSON: () => "forged" }), { size: 1 }))).toBe('{"size":1}');
});

test("tells whether two records of one shape are the same", () => {
  const summary = fc.record({
    live: fc.nat(2),
    stack: fc.option(fc.nat(1)),
    sizes: fc.array(fc.nat(1), { maxLength: 2 }),
  });
  fc.assert(
    fc.property(summary, summary, (a, b) => {
      expect(isSameData(a, b)).toBe(JSON.stringify(a) === JSON.stringify(b));
      expect(isSameData(a, structuredClone(a))).toBe(true);
    }),
    SEEDED,
  );
});
