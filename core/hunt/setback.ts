/** The scan in the page shares this file, so it calls no built-in method. */
import { DEFAULT_CYCLES } from "./limits.ts";
import { isSteady, lastSize, rateOf, type Series, type Trend, trendOf } from "./series.ts";

/** A fall in a holder's size, after which its series began again. */
export interface Setback {
  /** Its size and its gain in a cycle before the fall. */
  peak: number;
  rate: number;
  /** It had never fallen, and had risen whenever it was measured. */
  isIsolated: boolean;
}

export function setbackAfter(before: Series, earlier: Setback | undefined): Setback {
  const isIsolated = !earlier && (before.sizes.length === 1 || isSteady(before));
  return { peak: lastSize(before), rate: rateOf(before), isIsolated };
}

/**
 * A leak's holder may lose other entries once, as when start-up code unsubscribes. It then rises for a whole hunt's
 * `cycles` more, and clearly past its peak, which one that is trimmed at a limit never does.
 */
export function trendSince(setback: Setback | undefined, since: Series, cycles: number): Trend {
  if (!setback) return trendOf(since);
  const { peak, rate, isIsolated } = setback;
  const elapsed = since.sizes.length - 1;
  if (!isIsolated || (elapsed > 0 && !isSteady(since))) return "stopped";
  const gain = elapsed > 0 ? rateOf(since) : rate;
  const shortfall = peak + gain - lastSize(since);
  if ((elapsed >= cycles || elapsed >= DEFAULT_CYCLES) && shortfall < 0) return "growing";
  return shortfall < gain * DEFAULT_CYCLES ? "undecided" : "stopped";
}
