import { now, round } from "../base/intrinsics.ts";
import type { Tracked } from "./tracked.ts";

/** Changes closer together than this are one occasion. */
export const OCCASION_MS = 100;
/** Most collections stay this small, and are spared the bookkeeping. */
const SMALLEST_WATCHED = 2;

/** Notes a collection's size; `gained` says that it has just taken a new entry. */
export function noteSize(tracked: Tracked, size: number, gained: boolean): void {
  if (size < SMALLEST_WATCHED) return;
  const { growth } = tracked;
  if (growth && size <= growth.peak && !gained) return;
  const time = round(now());
  if (!growth) {
    tracked.growth = { peak: size, rises: 1, firstRiseAt: time, lastRiseAt: time, stalls: 0, lastStallAt: 0 };
  } else if (size > growth.peak) {
    growth.peak = size;
    growth.stalls = 0;
    if (time - growth.lastRiseAt < OCCASION_MS) return;
    growth.rises++;
    growth.lastRiseAt = time;
  } else if (time - growth.lastStallAt >= OCCASION_MS) {
    growth.stalls++;
    growth.lastStallAt = time;
  }
}
