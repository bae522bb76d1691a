import type { Sample } from "../../core/session/collections-state.ts";

/** The counts at a time; undefined before the site's first sample. */
function sampleAt(history: readonly Sample[], time: number): Sample | undefined {
  return history.findLast(({ at }) => at <= time);
}

/** Entries at evenly spaced times, so that the sparklines of all rows share one time axis. */
export function entriesOverTime(
  history: readonly Sample[],
  from: number,
  to: number,
  count: number,
): number[] {
  return Array.from({ length: count }, (_, index) => {
    const time = index === count - 1 ? to : from + ((to - from) * index) / (count - 1);
    return sampleAt(history, time)?.entries ?? 0;
  });
}

/** The samples from one time to another, with one at each end. */
export function samplesBetween(history: readonly Sample[], from: number, to: number): Sample[] {
  const first = sampleAt(history, from);
  const last = history.at(-1);
  return [
    ...(first ? [{ ...first, at: from }] : []),
    ...history.filter(({ at }) => at > from),
    ...(last && last.at < to ? [{ ...last, at: to }] : []),
  ];
}
