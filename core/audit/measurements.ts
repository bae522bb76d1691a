import type { LookupPoint, Survival, Tally, Traits } from "./protocol.ts";

/** `by-name`: it grows with the keys that share a name, as in a store of buckets. */
export type LookupGrowth = "constant" | "linear" | "by-name" | "unknown";

/** What the audit found of one implementation. */
export interface Measurements extends Traits {
  /** Null without evidence that a full garbage collection ran. */
  survival: Survival | null;
  lookups: LookupPoint[];
  growth: LookupGrowth;
}

export interface AuditResult {
  label: string;
  subject: Measurements;
  native: Measurements;
  /** How many of the audit's own objects the store would not give up. */
  leftBehind: number;
}

export type Fate = "freed" | "kept" | "partly";

/** An engine may hold on to the last few objects that it touched. */
const STRAY_SHARE = 0.05;

export function fateOf({ made, freed }: Tally): Fate {
  if (freed >= made * (1 - STRAY_SHARE)) return "freed";
  return freed <= made * STRAY_SHARE ? "kept" : "partly";
}

/** On log-log axes the slope is about 0 for O(1), and 1 for O(n). */
function isSteep(from: LookupPoint, to: LookupPoint): boolean {
  return to.nanoseconds / from.nanoseconds > Math.sqrt(to.keys / from.keys);
}

/** Judges the last two decades, and also the last two steps: in a short series, a call's fixed cost hides the rest. */
export function growthOf(points: readonly LookupPoint[]): LookupGrowth {
  const [decadeBefore, stepBefore, last] = points.slice(-3);
  if (!decadeBefore || !stepBefore || !last) return "unknown";
  const first = points.at(-5) ?? points[0] ?? last;
  const isLinear = isSteep(first, last) || (isSteep(decadeBefore, stepBefore) && isSteep(stepBefore, last));
  return isLinear ? "linear" : "constant";
}
