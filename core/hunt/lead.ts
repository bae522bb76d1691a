import type { Suspicion } from "../rules/rule.ts";
import type { Trace } from "../sources/positions.ts";
import type { DeepGrowth } from "./deep-protocol.ts";

/**
 * Who is blamed first when two leads are about the same leak. A `cause` explains why a holder fills. A `holder`
 * keeps things alive itself. The rest are kept by something: a `chain` by its head, and `closures` and `instances`
 * by whatever has them. What is merely `held` is named only where nothing else is.
 */
export const STANDINGS = ["cause", "holder", "chain", "closures", "instances", "held"] as const;
export type Standing = (typeof STANDINGS)[number];

/** Something that grew with every cycle, before it is ranked against the others. */
export interface Lead {
  words: Omit<Suspicion, "createdStack" | "grownStack" | "role">;
  created: Trace;
  grown: Trace;
  /** Where the collection was made in which a directive left an entry. */
  collection?: Trace;
  sizes: number[];
  standing: Standing;
  path: string | null;
  /** It may end by itself, or be the work of a debugger or test tool, so it is never confirmed. */
  doubtful: boolean;
  /** What the deep scan saw of it, with each growth's position in the scan's answer. */
  deep: { place: number; growth: DeepGrowth }[];
  /** For a site whose collections multiply: some of them, by the probe's ids. */
  instances: number[];
}

/** The mean gain, to one decimal place. */
export function perCycle(sizes: readonly number[]): number {
  return Math.round((10 * ((sizes.at(-1) ?? 0) - (sizes[0] ?? 0))) / Math.max(1, sizes.length - 1)) / 10;
}
