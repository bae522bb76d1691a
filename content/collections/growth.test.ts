import { afterEach, beforeEach, expect, test, vi } from "vitest";

let noteSize: typeof import("./growth.ts").noteSize;
beforeEach(async () => {
  vi.useFakeTimers();
  vi.resetModules();
  ({ noteSize } = await import("./growth.ts"));
});
afterEach(() => vi.useRealTimers());

/** The record of a collection that had these sizes, each just after it took an entry. */
function growthOf(sizes, gapMs) {
  const tracked = {};
  for (const size of sizes) {
    vi.advanceTimersByTime(gapMs);
    noteSize(tracked, size, true);
  }
  return tracked.growth;
}

test("filling at once is one rise, and on separate occasions several", () => {
  expect(growthOf([2, 3, 4, 5], 1)).toMatchObject({ peak: 5, rises: 1 });
  expect(growthOf([2, 3, 4, 5], 200)).toMatchObject({ peak: 5, rises: 4, stalls: 0 });
});

test("a full cache stalls each time that it takes an entry, until it passes its peak", () => {
  expect(growthOf([2, 3, 3, 3, 3], 200)).toMatchObject({ peak: 3, rises: 2, stalls: 3 });
  expect(growthOf([2, 3, 3, 3, 4], 200)).toMatchObject({ peak: 4, rises: 3, stalls: 0 });
});

test("a collection of one entry has no record", () => {
  expect(growthOf([1, 1, 1], 200)).toBeUndefined();
});
