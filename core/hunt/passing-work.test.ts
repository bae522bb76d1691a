import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { outwait, outwaitTimeouts } from "./passing-work.ts";

beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => void vi.useRealTimers());

const frame = (functionName, line, url = "app.js") => ({ url, line, column: 1, functionName });
const ADDER = [frame("track", 2), frame("onClick", 9)];
const DEBOUNCE = [frame("debounced", 70, "lodash.js"), frame("track", 3), frame("onClick", 9)];
const INTERVAL = { kind: "interval", delay: 100 };
const FRAMES = { kind: "animation-frame", delay: 0, isLoop: true };

/** How long it waits, after a second of warm-up and one of cycles, for a site whose timers are gone at `endsAt`. */
async function waitFor({
  site,
  multiplies,
  frames = [],
  adder = ADDER,
  beganAt = -2_000,
  endsAt = 1e9,
  ranUntil = endsAt,
  signal,
}) {
  const timer = () => ({
    id: 1,
    kind: "timeout",
    occasions: multiplies ? 7 : 1,
    age: Date.now() - beganAt,
    idle: Math.max(0, Date.now() - ranUntil),
    ...site,
  });
  const session = {
    trace: async () => ({ frames }),
    client: { finish: async () => (Date.now() < endsAt ? [timer()] : []) },
  };
  const work = {
    warmUpAt: -2_000,
    baselineAt: -1_000,
    lastCycleAt: 0,
    animatesUntil: Number.NEGATIVE_INFINITY,
    sites: [timer()],
  };
  const waited = outwait(work, [{ growthStack: adder }], session, signal).then(Date.now, String);
  await vi.runAllTimersAsync();
  return waited;
}

test.each([
  ["timeouts that multiply, and an exit after them", { site: { delay: 4_000 }, multiplies: true }, 5_000],
  ["none that take too long", { site: { delay: 60_000 }, multiplies: true }, 0],
  ["intervals only until the oldest has outlived any countdown", { site: INTERVAL, multiplies: true }, 8_400],
  ["intervals that end, and an exit after them", { site: INTERVAL, multiplies: true, endsAt: 3_000 }, 3_800],
  [
    "no loops that are old already",
    { site: { isLoop: true, delay: 100 }, multiplies: true, beganAt: -20_000 },
    0,
  ],
  [
    "loops that take turns no longer than one may last",
    { site: { ...FRAMES, age: 500 }, multiplies: true },
    11_000,
  ],
  ["one frame loop that all cycles have kept running", { site: FRAMES, endsAt: 2_000 }, 2_800],
  [
    "a frame loop's exit from its last frame, though it is counted longer",
    { site: FRAMES, ranUntil: 2_000, endsAt: 3_200 },
    3_000,
  ],
  ["no frames that ended with the last cycle", { site: FRAMES, ranUntil: -20, endsAt: 1_180 }, 0],
  ["no frame loop from before the hunt", { site: FRAMES, beganAt: -3_000 }, 0],
  ["no frame loop that only the last cycle started", { site: FRAMES, beganAt: -100 }, 0],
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

test("slow timeouts are waited for from the last cycle, unless the hunt is cancelled", async () => {
  const endOf = (signal) => outwaitTimeouts({ lastCycleAt: -2_000 }, 30_000, signal).then(Date.now, String);
  const ends = Promise.all([endOf(undefined), endOf(AbortSignal.abort("Cancelled"))]);
  await vi.runAllTimersAsync();
  expect(await ends).toEqual([29_000, "Cancelled"]);
});

test.each([
  ["requests that multiply, and what their answers set off", [-1_500, -900, -100], 3_000, 3_800],
  ["unanswered requests no longer than for a timer", [-1_500, -900, -100], 60_000, 11_000],
  ["no requests from before the hunt, nor for a lone one", [-9_000, -8_000, -100], 60_000, 0],
])("waits for %s", async (_, sentAt, answeredAt, expected) => {
  const requests = { unanswered: () => (Date.now() < answeredAt ? sentAt : []) };
  const work = {
    warmUpAt: -2_000,
    lastCycleAt: 0,
    animatesUntil: Number.NEGATIVE_INFINITY,
    sites: [],
    requests,
  };
  const waited = outwait(work, [], { client: { finish: async () => [] } }, undefined).then(Date.now);
  await vi.runAllTimersAsync();
  expect(await waited).toBe(expected);
});
