import { getterOf, now, root, round } from "../base/intrinsics.ts";
import type { Tracked } from "./tracked.ts";

/** Changes closer together than this are one occasion. */
export const OCCASION_MS = 100;
/** Most collections stay this small, and are spared the bookkeeping. */
const SMALLEST_WATCHED = 2;

const activation: UserActivation | undefined = root.document && navigator.userActivation;
const hasBeenActive = getterOf<boolean>(root.UserActivation?.prototype, "hasBeenActive");

/** A large application fills its registries for seconds on end, so rises count anew once somebody uses the page. */
export function isPageInUse(): boolean {
  return !!activation && hasBeenActive(activation);
}

/** Notes a collection's size; `gained` says that it has just taken a new entry. */
export function noteSize(tracked: Tracked, size: number, gained: boolean): void {
  if (size < SMALLEST_WATCHED) return;
  const { growth } = tracked;
  if (growth && size <= growth.peak && !gained) return;
  const time = round(now());
  if (!growth || (size > growth.peak && !growth.isInUse && isPageInUse())) {
    tracked.growth = {
      peak: size,
      rises: 1,
      firstRiseAt: time,
      lastRiseAt: time,
      stalls: 0,
      lastStallAt: 0,
      isInUse: isPageInUse(),
    };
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
