/** The scan in the page shares this file, so it calls no built-in method. */

/** A size at some of a hunt's cycles. Cycle 0 is the baseline. */
export interface Series {
  readonly cycles: number[];
  readonly sizes: number[];
}

/**
 * `growing`: it rose in every cycle, or skips some and has kept its rhythm. `undecided`: more cycles would tell a
 * leak that skips cycles from a cache that has filled. `rose-once`: the same, with less reason to ask for them.
 */
export type Trend = "growing" | "undecided" | "rose-once" | "stopped";

const FEWEST_STEADY_RISES = 2;
export const FEWEST_INTERMITTENT_RISES = 4;
/** The longest wait for a second rise. */
const LONGEST_PERIOD = 7;

function last(numbers: readonly number[]): number {
  return numbers[numbers.length - 1] ?? 0;
}

export function lastSize({ sizes }: Series): number {
  return last(sizes);
}

export function gainOf({ sizes }: Series): number {
  return last(sizes) - (sizes[0] ?? 0);
}

function forEachStep(
  { cycles, sizes }: Series,
  visit: (gain: number, elapsed: number, cycle: number, size: number) => void,
): void {
  for (let index = 1; index < sizes.length; index++) {
    const cycle = cycles[index] as number;
    const size = sizes[index] as number;
    visit(size - (sizes[index - 1] as number), cycle - (cycles[index - 1] as number), cycle, size);
  }
}

/** It has gained at least one for each cycle, between any two measurements. */
export function isSteady(series: Series): boolean {
  let steady = series.sizes.length > 1;
  forEachStep(series, (gain, elapsed) => {
    steady &&= gain >= elapsed;
  });
  return steady;
}

/** It has gained the same whole number in every cycle. */
export function isLinear(series: Series): boolean {
  const rate = rateOf(series);
  let linear = isSteady(series) && rate % 1 === 0;
  forEachStep(series, (gain, elapsed) => {
    linear &&= gain === rate * elapsed;
  });
  return linear;
}

export function trendOf(series: Series): Trend {
  let rises = 0;
  let fell = false;
  let lastRise = series.cycles[0] ?? 0;
  let longestGap = 0;
  forEachStep(series, (gain, _elapsed, cycle) => {
    fell ||= gain < 0;
    if (gain <= 0) return;
    rises++;
    if (cycle - lastRise > longestGap) longestGap = cycle - lastRise;
    lastRise = cycle;
  });
  const quiet = last(series.cycles) - lastRise;
  if (fell || rises === 0) return "stopped";
  if (rises === 1) return quiet < LONGEST_PERIOD ? "rose-once" : "stopped";
  if (rises >= FEWEST_STEADY_RISES && isSteady(series)) return "growing";
  if (rises >= FEWEST_INTERMITTENT_RISES && quiet < longestGap) return "growing";
  return quiet <= longestGap + 1 ? "undecided" : "stopped";
}

/** It shows no sign of leaking, and has not changed since that cycle. */
export function hasSettledBy(since: number, series: Series): boolean {
  const trend = trendOf(series);
  let settled = (trend === "rose-once" || trend === "stopped") && (series.cycles[0] as number) <= since;
  forEachStep(series, (gain, _elapsed, cycle) => {
    settled &&= gain === 0 || cycle <= since;
  });
  return settled;
}

/** Whether something that was growing is back where it began, but for what a further cycle may have added. */
export function isEmptiedAt(size: number, series: Series): boolean {
  return trendOf(series) === "growing" && size <= (series.sizes[0] as number) + rateOf(series);
}

/** Whether it has lost more than the last cycle's passing entries could account for. */
export function isDrainingAt(size: number, series: Series): boolean {
  return lastSize(series) - size > rateOf(series);
}

/** The gain in a cycle. Where cycles are skipped it is taken from rise to rise, so that no period counts in part. */
export function rateOf(series: Series): number {
  const mean = gainOf(series) / (last(series.cycles) - (series.cycles[0] ?? 0) || 1);
  if (isSteady(series)) return mean;
  let first: { cycle: number; size: number } | undefined;
  let rate = mean;
  forEachStep(series, (gain, elapsed, cycle, size) => {
    if (gain <= 0 || elapsed > 1) return;
    if (first) rate = (size - first.size) / (cycle - first.cycle);
    else first = { cycle, size };
  });
  return rate;
}
