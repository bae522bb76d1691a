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
