import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { outwait } from "./passing-work.ts";

beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => void vi.useRealTimers());

const frame = (functionName, line, url = "app.js") => ({ url, line, column: 1, functionName });
const ADDER = [frame("track", 2), frame("onClick", 9)];
const DEBOUNCE = [frame("debounced", 70, "lodash.js"), frame("track", 3), frame("onClick", 9)];

/** How long it waits, from the end of cycles that took a second, for a site whose timers are gone at `endsAt`. */
async function waitFor({ site, multiplies = false, frames = [], adder = ADDER, endsAt = 1e9, signal }) {
  const timer = { id: 1, kind: "timeout", live: multiplies ? 7 : 1, ...site };
  const session = {
    trace: async () => ({ frames }),
    client: { finish: async () => (Date.now() < endsAt ? [timer] : []) },
  };
  const work = {
    baselineAt: -1_000,
    lastCycleAt: 0,
    animatesUntil: Number.NEGATIVE_INFINITY,
    growing: multiplies ? [{ site: timer }] : [],
    sites: [timer],
  };
  const waited = outwait(work, [{ growthStack: adder }], session, signal).then(Date.now, String);
  await vi.runAllTimersAsync();
  return waited;
}

test.each([
  ["timeouts that multiply, and an exit after them", { site: { delay: 4_000 }, multiplies: true }, 5_000],
  ["none that take too long", { site: { delay: 60_000 }, multiplies: true }, 0],
  [
    "intervals only until the oldest has gone on",
    { site: { kind: "interval", delay: 4_000 }, multiplies: true },
    3_400,
  ],
  [
    "all intervals if they end",
    { site: { kind: "interval", delay: 4_000 }, multiplies: true, endsAt: 3_000 },
    5_000,
  ],
  ["no loop that has had its turn", { site: { isLoop: true, delay: 100 }, multiplies: true }, 0],
  ["the adder's debounce until it fires", { site: { delay: 4_000 }, frames: DEBOUNCE, endsAt: 2_000 }, 2_000],
  [
    "a timeout of an assignment's script",
    { site: { delay: 2_000 }, frames: DEBOUNCE, adder: [frame("", 2)] },
    3_000,
  ],
  [
    "no timeout of another call",
    { site: { delay: 4_000 }, frames: [frame("track", 3), frame("onLoad", 20)] },
    0,
  ],
  ["no lone interval", { site: { kind: "interval", delay: 4_000 }, frames: DEBOUNCE }, 0],
])("it waits for %s", async (_, page, milliseconds) => {
  expect(await waitFor(page)).toBe(milliseconds);
});

test("cancelling ends the wait", async () => {
  const signal = AbortSignal.abort("Cancelled");
  expect(await waitFor({ site: { delay: 4_000 }, multiplies: true, signal })).toBe("Cancelled");
});
