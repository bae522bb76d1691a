import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { callExpression, ProbeClient, ProbeError } from "./probe-client.ts";
import { MAX_PAGE_ROWS, MAX_REPLY_CHARACTERS, MAX_STACK_CHARACTERS } from "./wire.ts";

const answering = (...replies) =>
  new ProbeClient(async () => (replies.length > 1 ? replies.shift() : replies[0]));
const reply = (result, page = "a") => JSON.stringify({ page, result });
const askStacks = (client) => client.call("stacks", { from: 0 });

test.each([
  ["no probe", undefined, "absent"],
  ["an object", { page: "a", result: [] }, "refused"],
  ["broken JSON", '{"page":', "refused"],
  ["a foreign envelope", "[]", "refused"],
  ["an oversized reply", reply(["x".repeat(MAX_REPLY_CHARACTERS)]), "refused"],
  ["an oversized field", reply(["x".repeat(MAX_STACK_CHARACTERS + 1)]), "refused"],
  ["too many rows", reply(Array(MAX_PAGE_ROWS + 1).fill("")), "refused"],
  ["a wrong type", reply([1]), "refused"],
  ["the probe's own error", JSON.stringify({ page: "a", error: "Gone." }), "failed"],
])("%s is a ProbeError", async (_, answer, failure) => {
  await expect(askStacks(answering(answer))).rejects.toMatchObject({ name: "ProbeError", failure });
});

test("tells when another document answers", async () => {
  const client = answering(reply(["one"]), reply(["two"], "b"));
  expect(await askStacks(client)).toEqual(["one"]);
  await expect(askStacks(client)).rejects.toMatchObject({ failure: "replaced" });
});

test("drops fields that the protocol does not have", async () => {
  const client = answering('{"page":"a","result":{"total":0,"rows":[],"extra":1,"__proto__":{"extra":2}}}');
  const result = await client.call("properties", { handle: 1, offset: 0, limit: 1 });
  expect(result).toStrictEqual({ total: 0, rows: [] });
  expect(result.extra).toBeUndefined();
});

test("gives up on sliced work that never ends", async () => {
  await expect(answering(reply(null)).finish("holders", { handle: 1 })).rejects.toThrow("never finished");
});

test("gives the page time between the slices of a count of resources", async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const send = vi.fn().mockResolvedValueOnce(reply(null)).mockResolvedValueOnce(reply([]));
  const counting = new ProbeClient(send).finish("resources", { restart: true });
  await vi.advanceTimersByTimeAsync(0);
  expect(send).toHaveBeenCalledTimes(1);
  await vi.runAllTimersAsync();
  expect(await counting).toEqual([]);
});

test("no forged result gets past as a page's state", async () => {
  await fc.assert(
    fc.asyncProperty(fc.jsonValue(), async (forged) => {
      await expect(answering(reply(forged)).call("page", {})).rejects.toBeInstanceOf(ProbeError);
    }),
    { seed: 6 },
  );
});

test("any request stays text in the evaluated expression", () => {
  const tricky = fc.string({
    unit: fc.constantFrom('"', "'", "`", "\\", ")", "$", "{", "\n", "\u2028", "\ud800"),
  });
  fc.assert(
    fc.property(tricky, (request) => {
      expect(runInNewContext(callExpression(request), { __KEYHOLE__: { call: (text) => text } })).toBe(
        request,
      );
    }),
    { seed: 6, numRuns: 50 },
  );
});

test("finishes several methods in order, and restarts only those that have not begun", async () => {
  const replies = [[[], null], [[]], [{ inspection: 1, logged: 0, adapters: [] }]];
  const asked = [];
  const client = new ProbeClient(async (request) => {
    asked.push(
      JSON.parse(request).params.requests.map(({ method, params }) => `${method} ${params.restart}`),
    );
    return reply(replies.shift());
  });
  const restart = { restart: true };
  expect(await client.finishAll(["shims", {}], ["resources", restart], ["inspectBindings", restart])).toEqual(
    [[], [], { inspection: 1, logged: 0, adapters: [] }],
  );
  expect(asked).toEqual([
    ["shims undefined", "resources true", "inspectBindings true"],
    ["resources false", "inspectBindings true"],
    ["inspectBindings true"],
  ]);
});

test.each([
  [[[7]], "has a bad"],
  [[[], []], "more than was asked"],
  [[], "never finished"],
])("several methods' replies are refused where they are %j", async (replies, reason) => {
  await expect(answering(reply(replies)).finishAll(["shims", {}])).rejects.toThrow(reason);
});
