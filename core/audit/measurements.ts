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

/** By the slope on log-log axes over the last two decades, or at least one: about 0 for O(1), and 1 for O(n). */
export function growthOf(points: readonly LookupPoint[]): LookupGrowth {
  const last = points.at(-1);
  const first = last && points.find(({ keys }) => keys * 100 >= last.keys);
  if (!last || !first || last.keys < first.keys * 10) return "unknown";
  const slope = Math.log(last.nanoseconds / first.nanoseconds) / Math.log(last.keys / first.keys);
  return slope > 0.5 ? "linear" : "constant";
}
