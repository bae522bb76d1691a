import { marginOfMedian, median } from "./figures.ts";
import type { Tab } from "./plain-browser.ts";

export interface Timing {
  total: number;
  /** The part of it that went to layout; 0 where nothing is rendered. */
  layout: number;
}

export async function timeWork(tab: Tab): Promise<Timing> {
  return (await tab.evaluate(`(async (start) => {
    await work();
    return { total: performance.now() - start, layout: window.layoutTime ?? 0 };
  })(performance.now())`)) as Timing;
}

export function describeRatios(ratios: readonly number[]): string {
  const margin = marginOfMedian(ratios);
  return `${median(ratios).toFixed(2)}x${margin === undefined ? "" : ` ±${margin.toFixed(2)}`}`;
}

/**
 * Sets each run against the bare page's of the same round. A shared machine changes its speed even between
 * those two. Layout runs no script, so its time tells that speed; the uncorrected ratio follows in brackets.
 */
export function describeRatio(timings: readonly Timing[], ofBare: readonly Timing[]): string {
  const ratiosOf = (read: (timing: Timing) => number): number[] =>
    timings.map((timing, round) => read(timing) / read(ofBare[round] as Timing));
  const plain = ratiosOf(({ total }) => total);
  if (!timings[0]?.layout) return describeRatios(plain);
  return `${describeRatios(ratiosOf(({ total, layout }) => total / layout))} (${median(plain).toFixed(2)})`;
}
