import { expect, test } from "vitest";
import { createTraceResolver } from "../sources/trace-resolver.ts";
import { adviceOnCounterpart } from "./counterpart.ts";

const APP = "https://site.test/app.js";

/** The user's line calls `method`, which adds an entry and stands beside `others`. */
async function adviceOn(method: string, others: string, folder = "node_modules/kit") {
  const url = `https://site.test/${folder}/bus.js`;
  const adding = `const bus = { ${method}(f) { all.push(f) },`;
  const files = { [url]: `${adding}\n${others} };`, [APP]: `bus.${method}(f);` };
  const resolver = createTraceResolver(async (each) => files[each] ?? null);
  const stack = `    at Bus.${method} (${url}:1:${adding.indexOf("push") + 1})\n    at ${APP}:1:5`;
  return adviceOnCounterpart((await resolver.resolve(stack, "add")).frames, resolver);
}

test.each([
  ["on", "off(f) {}", "off"],
  ["$on", "$off: function (f) {}", "$off"],
  ["on", "removeListener: (f) => {}", "removeListener"],
  ["addHook", "removeHooks() {}, removeHook: f=>0", "removeHook"],
  ["registerCommand", "unregisterCommand(name) {}", "unregisterCommand"],
  ["use", "eject(id) {}", "eject"],
])("the counterpart of %s is found in %s", async (method, others, name) => {
  expect(await adviceOn(method, others)).toMatchObject({
    sentence: expect.stringContaining(`The counterpart of \`${method}\` is \`${name}\` (bus.js:2`),
    madeAt: { url: APP, line: 1 },
  });
});

test.each([
  ["on", "stop() { other.off(f) }"],
  ["address", "remove() {}, removeress() {}"],
  ["addHook", "remove() {}"],
  ["track", "untrack() {}"],
])("%s has none in %s", async (method, others) => {
  expect(await adviceOn(method, others)).toBeUndefined();
});

test("the user's own methods are no news", async () => {
  expect(await adviceOn("on", "off(f) {}", "src")).toBeUndefined();
});
