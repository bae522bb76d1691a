import fc from "fast-check";
import { expect, test } from "vitest";
import { parseStack } from "./stack-parser.ts";

const APP = "https://site.test/app.js";
const read = (stack) => parseStack(stack).map((f) => [f.functionName, f.url, f.line, f.column, f.evaluated]);

test.each([
  [`    at new Tooltip (${APP}:41:7)`, "new Tooltip", APP],
  [`    at ${APP}:41:7`, "", APP],
  [`    at async load (${APP}:41:7)`, "load", APP],
  [`    at async ${APP}:41:7`, "", APP],
  [`    at Object.run [as go] (${APP}:41:7)`, "Object.run", APP],
  [`    at HTMLButtonElement.<anonymous> (${APP}:41:7)`, "", APP],
  [`    at a (b) c (${APP}:41:7)`, "a (b) c", APP],
  [
    "    at Page (http://[::1]:3000/(shop)/page.js?v=1:2:41:7)",
    "Page",
    "http://[::1]:3000/(shop)/page.js?v=1:2",
  ],
  ["    at webpack-internal:///(app)/./a.js:41:7", "", "webpack-internal:///(app)/./a.js"],
  ["    at f (data:text/javascript,f (1):41:7)", "f", "data:text/javascript,f (1)"],
  [`load@${APP}:41:7`, "load", APP],
  [`@${APP}:41:7`, "", APP],
  [`async*outer/inner<@${APP}:41:7`, "inner", APP],
  [`setTimeout handler*outer/<@${APP}:41:7`, "", APP],
  [
    "@@iterator@https://site.test/@scope/a@1.0.0/*.js:41:7",
    "@@iterator",
    "https://site.test/@scope/a@1.0.0/*.js",
  ],
  ["f@named.js:41:7", "f", "named.js"],
])("reads %s", (line, name, url) => expect(read(line)).toEqual([[name, url, 41, 7, false]]));

test("places evaluated code where it was evaluated", () => {
  expect(read(`    at f (eval at run (${APP}:3:9), <anonymous>:1:5)`)).toEqual([["f", APP, 3, 9, true]]);
  expect(read(`    at eval (eval at g (eval at run (${APP}:3:9)), <anonymous>:1:5)`)).toEqual([
    ["eval", APP, 3, 9, true],
  ]);
  expect(read(`f@${APP} line 3 > eval line 1 > Function:1:5`)).toEqual([["f", APP, 3, 1, true]]);
});

test("leaves out the probe, built-ins and whatever is no frame", () => {
  const stack = [
    "TypeError: mail me@site.test",
    "    at Object.construct (chrome-extension://abc/probe.js:1:200)",
    "    at Map.set (<anonymous>:1:4000)",
    "    at <anonymous>:1:4000",
    "    at Array.forEach (<anonymous>)",
    "    at async Promise.all (index 0)",
    "    at eval (eval at evaluate (:290:30), <anonymous>:1:1)",
    "    at wasm://wasm/1a2b:wasm-function[3]:0x4c",
    "set@moz-extension://abc/probe.js:1:200",
    "set@<anonymous code>:1:200",
    "forEach@self-hosted:160:20",
    "@debugger eval code:1:1",
    `    at zero (${APP}:0:0)`,
    `    at kept (${APP}:1:2)\r`,
  ].join("\n");
  expect(read(stack)).toEqual([["kept", APP, 1, 2, false]]);
});

test("reads back whatever either engine prints", () => {
  const frame = fc.record({
    functionName: fc.stringMatching(/^([A-Z_$][\w$.]{0,12})?$/),
    url: fc.webUrl({ withQueryParameters: true, withFragments: true }),
    line: fc.integer({ min: 1, max: 1e6 }),
    column: fc.integer({ min: 1, max: 1e7 }),
    evaluated: fc.constant(false),
  });
  const place = (f) => `${f.url}:${f.line}:${f.column}`;
  const v8 = (f) => (f.functionName ? `    at ${f.functionName} (${place(f)})` : `    at ${place(f)}`);
  const firefox = (f) => `${f.functionName}@${place(f)}`;
  fc.assert(
    fc.property(fc.array(frame, { maxLength: 8 }), fc.constantFrom(v8, firefox), (frames, print) => {
      expect(parseStack(frames.map(print).join("\n"))).toEqual(frames);
    }),
    { seed: 2, numRuns: 300 },
  );
});

test("forged text gives only well-formed frames, and a bounded number", () => {
  const piece = fc.oneof(
    fc.constantFrom("at ", " (", ")", "eval at ", "), ", "@", "*", ":1:2", ":0", "\n", APP, " line 0 > "),
    fc.string({ unit: "binary", maxLength: 3 }),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
      for (const { url, line, column } of parseStack(pieces.join(""))) {
        expect(url).not.toBe("");
        expect([line, column].every((n) => Number.isSafeInteger(n) && n >= 1)).toBe(true);
      }
    }),
    { seed: 3, numRuns: 2000 },
  );
  expect(parseStack(`f@${APP}:1:1\n`.repeat(10_000))).toHaveLength(200);
  expect(parseStack(`${"f".repeat(3000)}@${APP}:1:1`)[0].functionName).toHaveLength(200);
});
