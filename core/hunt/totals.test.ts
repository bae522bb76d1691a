import { expect, test } from "vitest";
import { TotalsRecorder } from "./totals.ts";

/** Each cycle is a reading before the scan and one after it. */
function heapOf(...cycles) {
  const recorder = new TotalsRecorder();
  for (const [before, after] of cycles) {
    recorder.record({ heap: before });
    recorder.discount({ heap: after });
  }
  return recorder.totals[0].sizes;
}

test("what the page frees between two readings makes no growth", () => {
  expect(heapOf([190, 100], [190, 100], [190, 100])).toEqual([100, 100, 100]);
});

test("what the scan takes and gives back hides no growth", () => {
  expect(heapOf([100, 150], [160, 110], [120, 170], [180, 130])).toEqual([100, 110, 120, 130]);
});

/** Eight cycles of 100 bytes and `leak` more, the sixth of which frees the hundreds. */
function steadyGainWith({ leak, emptied }) {
  const recorder = new TotalsRecorder();
  for (let cycle = 0; cycle <= 8; cycle++) {
    recorder.record({ heap: (cycle % 6) * 100 + cycle * leak });
    if (emptied && cycle === 6) recorder.noteEmptied();
  }
  return recorder.totals[0].steadyGain;
}

test("one fall is the engine's accident, unless a holder was emptied", () => {
  expect(steadyGainWith({ leak: 0, emptied: false })).toBe(100);
  expect(steadyGainWith({ leak: 0, emptied: true })).toBe(0);
});

test("a leak beside an emptied holder keeps its gain", () => {
  expect(steadyGainWith({ leak: 30, emptied: true })).toBe(30);
});
