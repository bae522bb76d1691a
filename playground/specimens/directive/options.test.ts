import fc from "fast-check";
import { expect, test } from "vitest";
import { parseOptions } from "./options.ts";

test.each([
  ["width: 100, height: 200", { width: 100, height: 200 }],
  [` 'a b' : [1, {c: null},], 2: "x", größe: -.5e1, `, { "a b": [1, { c: null }], 2: "x", größe: -5 }],
  ["", {}],
  ["{a: 1}", { a: 1 }],
  ["42", 42],
  ["-0x10", -16],
  ["-Infinity", Number.NEGATIVE_INFINITY],
  ["NaN", Number.NaN],
  ["false", false],
  ["undefined", undefined],
  ["''", ""],
  [String.raw`'it\'s\n\x41\u0042\u{1F600}'`, "it's\nAB😀"],
])("%j is read as a literal", (text, expected) => {
  expect(parseOptions(text)).toEqual(expected);
});

test.each([
  "hello world",
  "constructor",
  "100px",
  "1 + 1",
  "a: alert(1)",
  "a: 1}, {b: 2",
  "https://example.test/",
  "'unclosed",
  String.raw`'\u{110000}'`,
])("%j stays text", (text) => {
  expect(parseOptions(text)).toBe(text);
});

test("nesting too deep to read stays text", () => {
  const text = "[".repeat(100_000);
  expect(parseOptions(text)).toBe(text);
});

test("__proto__ is an ordinary key", () => {
  const options = parseOptions("__proto__: {polluted: true}");
  expect([Object.keys(options), options.polluted]).toEqual([["__proto__"], undefined]);
});

test("any JSON reads as JSON.parse reads it, and an object also without its braces", () => {
  const property = fc.property(fc.json({ stringUnit: "binary" }), (json) => {
    expect(parseOptions(json)).toEqual(JSON.parse(json));
    if (json.startsWith("{")) expect(parseOptions(json.slice(1, -1))).toEqual(JSON.parse(json));
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});
