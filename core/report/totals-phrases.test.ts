import { expect, test } from "vitest";
import { totalsPhrase, trendPhrase } from "./totals-phrases.ts";

const total = (metric: string, perCycle: number, growing = false, explained = 0) => ({
  metric,
  sizes: [],
  perCycle,
  growing,
  explained,
});

test.each([
  [total("heap", -40), "flat", "The browser's totals stayed flat."],
  [total("heap", 900), "flat (+900 B each cycle is within noise)", "The browser's totals stayed flat."],
  [total("heap", 443e3), "+443 KB each cycle, but not steadily", "Memory rose, but not steadily."],
  [
    { ...total("heap", 400e3, false, 100e3), sizes: [50e6, 50.4e6, 50.8e6] },
    "+400 KB each cycle, 25% explained; the rest may be the engine warming up",
    "Memory rose, as it also does while the engine warms up.",
  ],
  [
    { ...total("heap", 400e3), sizes: [50e6, 51e6, 50.8e6] },
    "+400 KB each cycle, but not steadily",
    "Memory rose, but not steadily.",
  ],
  [total("listeners", 300), "+300 each cycle, but not steadily", "Memory stayed flat. Rising: Listeners."],
  [total("sockets", 2, true, 1), "+2 each cycle, 50% explained", "Memory stayed flat. Rising: sockets."],
  [
    total("buffers", 2e6, true, 2.2e6),
    "+2 MB each cycle, 100% explained",
    "Memory grows by 2 MB each cycle, and the findings explain 100% of that.",
  ],
])("%j reads as %s", (each, trend, sentence) => {
  expect([trendPhrase(each), totalsPhrase([each], false)]).toEqual([trend, sentence]);
});

test("flat memory beside a confirmed leak says what it leaves out", () => {
  expect(totalsPhrase([total("heap", 0)], true)).toContain("blobs");
  expect(totalsPhrase([{ ...total("workers", 0), sizes: [1, 1] }], false)).toContain("inside a worker");
  expect(totalsPhrase([total("heap", 1e6, true)], true)).not.toContain("blobs");
});
