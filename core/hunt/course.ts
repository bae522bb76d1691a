/** The scan in the page shares this file, so it calls no built-in method. */
import { DEFAULT_CYCLES } from "./limits.ts";
import {
  FEWEST_INTERMITTENT_RISES,
  isEmptiedAt,
  isSteady,
  lastSize,
  rateOf,
  type Series,
  type Trend,
  trendOf,
} from "./series.ts";

/** A fall in a size, after which its series began again. */
export interface Setback {
  /** The size and its gain in a cycle before the fall. */
  peak: number;
  rate: number;
  /** It had never fallen, and had risen whenever it was measured. */
  isIsolated: boolean;
}

/** How a holder's size, or a count of resources, has gone during a hunt. */
export interface Course {
  /** Since its last fall, if it had one. */
  series: Series;
  setback?: Setback | undefined;
  /** It ebbed, and is now measured at rest. */
  isPaced?: boolean;
  /** How many of its entries had outlived a cycle, for as long as that has risen evenly. */
  survivors?: Series | undefined;
}

/** Entries that pass only after several cycles make the survivors wander too, but seldom by like steps. */
export function risesEvenlyTo(count: number, survivors: Series): boolean {
  const gain = count - lastSize(survivors);
  const usual = survivors.sizes.length > 1 ? rateOf(survivors) : gain;
  return gain > 0 && gain <= 2 * usual && usual <= 2 * gain;
}

/** They rose even in the cycle in which it last fell, so it lost only entries that come and go. */
export function survivorsOfSetback({ series, setback, survivors }: Course): Series | undefined {
  const risenSince = setback && survivors?.cycles[0];
  return risenSince !== undefined && risenSince < (series.cycles[0] as number) ? survivors : undefined;
}

/** The sizes by which it is judged. */
export function seriesOf(course: Course): Series {
  return survivorsOfSetback(course) ?? course.series;
}

function hasLasted({ sizes }: Series, cycles: number): boolean {
  return sizes.length > cycles || sizes.length > DEFAULT_CYCLES;
}

/** Among many holders whose entries come and go, one has always just begun to rise, so only an early and long rise counts. */
export function trendAmongPassing(series: Series, cycles: number): Trend {
  if ((series.cycles[0] as number) > cycles || (series.sizes.length > 1 && !isSteady(series)))
    return "stopped";
  return hasLasted(series, cycles) && hasLasted(series, FEWEST_INTERMITTENT_RISES) ? "growing" : "undecided";
}

/** For a course that has just fallen. At rest a fall is only the end of the ebb, and no setback. */
export function setbackAfter({ series, setback, isPaced }: Course): Setback | undefined {
  if (isPaced) return undefined;
  const isIsolated = !setback && (series.sizes.length === 1 || isSteady(series));
  return { peak: lastSize(series), rate: rateOf(series), isIsolated };
}

/**
 * A leak's holder may lose other entries once, as when start-up code unsubscribes. It then rises for a whole hunt's
 * `cycles` more, and clearly past its peak, which one that is trimmed at a limit never does. Or it falls again and
 * again with the size of the view that is showing, while its survivors rise for as long.
 */
export function trendOfCourse(course: Course, cycles: number): Trend {
  const { series, setback } = course;
  if (!setback) return trendOf(series);
  const survivors = survivorsOfSetback(course);
  const amongPassing = survivors ? trendAmongPassing(survivors, cycles) : "stopped";
  if (amongPassing !== "stopped") return amongPassing;
  const { peak, rate, isIsolated } = setback;
  const elapsed = series.sizes.length - 1;
  if (!isIsolated || (elapsed > 0 && !isSteady(series))) return "stopped";
  const gain = elapsed > 0 ? rateOf(series) : rate;
  const shortfall = peak + gain - lastSize(series);
  if (hasLasted(series, cycles) && shortfall < 0) return "growing";
  return shortfall < gain * DEFAULT_CYCLES ? "undecided" : "stopped";
}

/** It fell, and has not made up for that. */
export function isSetBack(course: Course, cycles: number): boolean {
  return !!course.setback && trendOfCourse(course, cycles) !== "growing";
}

/** For the first time it is smaller, with no cycle run, than when it was last measured. */
export function hasEbbedTo(size: number, { series, isPaced }: Course): boolean {
  return !isPaced && size < lastSize(series);
}

export function stillGrowsAt(size: number, course: Course, cycles: number): boolean {
  return trendOfCourse(course, cycles) === "growing" && !isEmptiedAt(size, seriesOf(course));
}
