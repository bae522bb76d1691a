import { expect, test } from "vitest";
import { balance } from "./accounting.ts";
import { TotalsRecorder } from "./totals.ts";

/** A heap that gains these kilobytes in its cycles. */
function totalsOf(gains, startMb = 3) {
  const recorder = new TotalsRecorder();
  let heap = startMb * 1e6;
  for (const gain of [0, ...gains]) {
    heap += gain * 1e3;
    recorder.record({ heap });
  }
  return recorder.totals;
}

function unexplained(gains, { startMb = 3, objects = 0, probe = 0 } = {}) {
  return balance([], totalsOf(gains, startMb), { objects, probe }).unexplained.map(({ amount }) =>
    Math.round(amount / 1e3),
  );
}

test.each([
  ["a small page's warm-up", [97, 77, 38, 53, 38, 22, 34], {}],
  ["Keyhole's own code", [11, 10, 11, 12, 10, 11, 11], {}],
  ["a large application's warm-up", [804, 286, 414, 167, 212, 202, 1108], { startMb: 38 }],
  ["one jump", [2, 1, 2400, 3, 1, 2, 1], { objects: 340_000 }],
  ["the probe's event log", [70, 71, 70, 72, 71, 70, 71], { objects: 20_000, probe: 120_000 }],
])("%s is no leak", (_, gains, known) => {
  expect(unexplained(gains, known)).toEqual([]);
});

test.each([
  ["is large", [1100, 1030, 1004, 1250, 1008, 1004, 1090], {}, 1000],
  ["is the same in every cycle", [60, 34, 35, 34, 36, 34, 35], {}, 30],
  ["comes with objects", [60, 24, 45, 31, 24, 50, 28], { objects: 20_000 }, 20],
])("growth that %s is unexplained", (_, gains, known, kilobytes) => {
  expect(unexplained(gains, known)).toEqual([kilobytes]);
});

/** With a holder that the scan weighs at 30 KB a cycle. */
function balanceWithLeak(gains) {
  const series = { cycles: [0, 1], sizes: [0, 1] };
  const footprint = { heap: 30_000, buffers: 0, nodes: 0, repeats: 0 };
  const growth = { series, retained: { footprint, exclusive: footprint, unfollowed: 0 } };
  const culprit = { series, scanned: [{ growth }], words: {} };
  return balance([{ culprit, holds: [] }], totalsOf(gains), { objects: 0, probe: 0 });
}

test.each([
  [[-770, 50, 41]],
  [[36, -750, 39]],
  [[36, 44, -760]],
  [[52, 63, -770, 45, 31]],
  [[48, 64, -770, 40, 42, 31, 30]],
])("one fall among the gains %j neither shrinks a leak nor hides the heap's growth", (gains) => {
  expect(balanceWithLeak(gains)).toMatchObject({
    bytesPerCycle: [30_000],
    totals: [{ growing: true, perCycle: 30_000, explained: 30_000 }],
  });
});

test("an estimate is cut down to what the heap gained", () => {
  expect(balanceWithLeak([14, 14, 14]).bytesPerCycle).toEqual([15_000]);
  expect(balanceWithLeak([0, -770, 0]).totals).toMatchObject([{ growing: false }]);
});

test("the scan's own memory is left out of the totals, and what the page frees meanwhile is not put back", () => {
  const recorder = new TotalsRecorder();
  for (const [first, second] of [
    [5e6, 5.4e6],
    [7.4e6, 5.4e6],
    [5.4e6, 5.4e6],
  ]) {
    recorder.record({ heap: first });
    recorder.discount({ heap: second });
  }
  expect(recorder.totals[0].sizes).toEqual([5e6, 5e6, 5e6]);
});
