import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { CAPS } from "../../core/protocol/wire.ts";
import { stackAt } from "../../core/session/stack-table.ts";

let probe = {};
beforeEach(async () => {
  vi.resetModules();
  probe = {
    ...(await import("./stacks.ts")),
    ...(await import("./caps.ts")),
    ...(await import("./budget.ts")),
  };
});

const stackOf = (line) => `at line${line}\n${"x".repeat(10_000)}${line}`;

test("a stack starts at the wrapper's caller, and the page's settings neither run nor change", () => {
  const { prepareStackTrace, stackTraceLimit } = Error;
  onTestFinished(() => void Object.assign(Error, { prepareStackTrace, stackTraceLimit }));
  const hook = vi.fn();
  Object.assign(Error, { prepareStackTrace: hook, stackTraceLimit: 0 });
  const wrapper = () => probe.printStack(wrapper, 2);
  const caller = () => wrapper();
  const lines = caller().split("\n");
  expect([Error.prepareStackTrace, Error.stackTraceLimit, hook.mock.calls]).toEqual([hook, 0, []]);
  expect(lines).toEqual([expect.stringContaining("at caller "), expect.any(String)]);
});

test("equal stacks share an id, and an empty one has none", () => {
  expect(["a", "b", "a", ""].map(probe.internStack)).toEqual([0, 1, 0, null]);
});

test("stacks share their frames, so thousands with long addresses stay whole", () => {
  const frame = (line) => `    at f (https://site.test/${"assets/".repeat(20)}app.js:${line}:1)`;
  const stacks = Array.from({ length: 2_000 }, (_, n) =>
    Array.from({ length: 14 }, (_, depth) => frame(n % (depth * 37 + 1))).join("\n"),
  );
  const ids = stacks.map((stack) => probe.internStack(stack));
  expect(ids.map((id) => stackAt(probe.stackTable, id))).toEqual(stacks);
  expect(probe.stackAt(ids[9]).trimEnd()).toBe(stacks[9]);
  expect(probe.capsReached.length).toBe(0);
});

test("a forged entry cannot swell", () => {
  expect(stackAt(["x".repeat(16_000), "0\n".repeat(8_000)], 1)).toHaveLength(16_000);
});

test("near the cap a new stack keeps only its first frame, and the panel is told", () => {
  let line = 0;
  while (probe.capsReached.length === 0) probe.internStack(stackOf(++line));
  expect(line * 10_000).toBeLessThan(CAPS.stackCharacters);
  expect(stackAt(probe.stackTable, probe.internStack(stackOf("new")))).toBe("at linenew");
  expect(stackAt(probe.stackTable, probe.internStack(stackOf(1)))).toBe(stackOf(1));
});

test("a hunt's stacks leave the others their room", () => {
  probe.setThorough(true);
  for (let line = 0; line < 200; line++) probe.internStack(stackOf(line));
  probe.setThorough(false);
  expect(stackAt(probe.stackTable, probe.internStack(stackOf("later")))).toBe(stackOf("later"));
  expect(probe.capsReached.length).toBe(0);
});
