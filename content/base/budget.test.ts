import { afterEach, beforeEach, expect, test, vi } from "vitest";

let Budget: typeof import("./budget.ts").Budget;
let setThorough: (on: boolean) => void;

// The probe takes its clock as it loads.
beforeEach(async () => {
  vi.useFakeTimers();
  vi.resetModules();
  ({ Budget, setThorough } = await import("./budget.ts"));
});
afterEach(() => vi.useRealTimers());

/** Offers events as a hot path does, and answers with those that were recorded. */
function offer(budget, count, gapMs = 0) {
  const samples = [];
  for (let event = 0; event < count; event++) {
    if (gapMs) vi.advanceTimersByTime(gapMs);
    if (--budget.skip >= 0) continue;
    samples.push({ weight: 1 });
    budget.spend(samples.at(-1));
  }
  return samples;
}

test("records every event at an ordinary rate", () => {
  expect(offer(new Budget(100, 0.1), 1_000, 10)).toHaveLength(1_000);
});

test("records few of a burst, whose weights add up to all of it once it has ended", () => {
  const samples = offer(new Budget(100, 0.1), 1_000_000);
  vi.advanceTimersByTime(20);
  expect(samples.length).toBeLessThan(200);
  expect(samples.reduce((sum, { weight }) => sum + weight, 0)).toBe(1_000_000);
});

test("hides nothing that follows a burst", () => {
  const budget = new Budget(100, 0.1);
  offer(budget, 1_000_000);
  expect(budget.isBusy()).toBe(true);
  vi.advanceTimersByTime(2_000);
  expect(budget.isBusy()).toBe(false);
  expect(offer(budget, 50)).toHaveLength(50);
});

test("does not fall into step with a loop", () => {
  const budget = new Budget(100, 0.1);
  const linesSeen = new Set();
  offer(budget, 101);
  for (let event = 0; event < 100_000; event++) if (offer(budget, 1).length > 0) linesSeen.add(event % 4);
  expect(linesSeen.size).toBe(4);
});

test("a hunt records a burst that browsing samples", () => {
  expect(offer(new Budget(100, 0.1), 3_000).length).toBeLessThan(150);
  setThorough(true);
  expect(offer(new Budget(100, 0.1), 3_000)).toHaveLength(3_000);
});
