import { expect, test } from "vitest";
import { createTraceResolver } from "../sources/trace-resolver.ts";
import { atAssignment } from "./copy-assignment.ts";

/** `§` marks where the engine places the copying. */
async function lineOf(script) {
  const before = script.slice(0, script.indexOf("§")).split("\n");
  const resolver = createTraceResolver(async () => script.replace("§", ""));
  const stack = `    at add (https://app.example/app.js:${before.length}:${before.at(-1).length + 1})`;
  return (await atAssignment(await resolver.resolve(stack, "add"), resolver)).frames[0].line;
}

test("a literal of several lines is placed at its assignment", async () => {
  expect(await lineOf("function add(row) {\n  this.rows = [\n    ...this.§rows,\n    row,\n  ];\n}")).toBe(2);
  expect(await lineOf("const add = (state) => ({\n  byId: {\n    ...§state.byId,\n  },\n});")).toBe(2);
});

test("a copy that opens no literal stays where it is", async () => {
  expect(await lineOf("function add(row) {\n  rows = [];\n  show(rows.§concat(row));\n}")).toBe(3);
});
