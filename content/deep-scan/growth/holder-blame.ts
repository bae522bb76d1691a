import { type Course, seriesOf } from "../../../core/hunt/course.ts";
import { lastSize } from "../../../core/hunt/series.ts";
import { deref } from "../../base/intrinsics.ts";
import { type List, probe } from "../probe-toolkit.ts";
import { isCollection } from "../reflection.ts";
import { type Watched, watchAdders } from "../traps/adders.ts";
import type { Undo } from "../wrapping.ts";
import type { Growth } from "./detector.ts";
import type { Roster } from "./roster.ts";

/* When a lasting holder is trapped, and whose stack is believed. */

export interface Blamed extends Watched, Course {
  roster?: Roster | undefined;
  /** The cycle that its last trap watched, and whether that trap was to replace a culprit. */
  trappedIn?: number;
  wasRetrapped?: boolean;
}

/** What has not risen again since it was found is mostly chance, and is not given a trap for nothing. */
export function needsTrap(holder: Blamed): boolean {
  const { ref, kind, roster, culprit, additions, wasRetrapped } = holder;
  const value = deref(ref);
  if (!value || (culprit && (additions || wasRetrapped))) return false;
  // The probe takes a tracked collection's stacks, but among many passing entries only a sample.
  if (isCollection(kind) && probe.idOf(value) !== undefined && !roster?.hasTurnover) return false;
  const series = seriesOf(holder);
  return series.sizes.length === 2 || lastSize(series) > (series.sizes[1] as number);
}

/** For the cycle after `cycle`. */
export function trapHolders(holders: List<Blamed>, cycle: number): List<Undo> {
  for (const holder of holders) {
    holder.trappedIn = cycle + 1;
    holder.wasRetrapped = !!holder.culprit;
  }
  return watchAdders(holders);
}

/** No cycle has yet shown which of the entries that its trap saw will stay. */
export function mayBlamePasserBy({ culprit, roster, series, trappedIn = -1 }: Blamed): boolean {
  return !!culprit && !!roster?.hasTurnover && trappedIn >= (series.cycles.at(-1) as number);
}

/** A trap's culprit comes before the probe's stack, unless all its entries have gone. */
export function withBlame(growth: Growth, { culprit, additions, roster }: Blamed): Growth {
  const hasProbesStack = growth.addStack !== null;
  return {
    ...growth,
    culprit: additions || !hasProbesStack ? culprit : undefined,
    isStackDoubtful: roster?.hasTurnover && (additions ? additions.isBlind : !hasProbesStack),
  };
}
