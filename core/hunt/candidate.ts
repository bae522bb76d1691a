import type { Words } from "../findings/describe.ts";
import type { ResourceSite } from "../protocol/resources.ts";
import type { Draft } from "../retainers/explain.ts";
import type { Frame, Trace } from "../sources/positions.ts";
import type { DeepGrowth } from "./deep-protocol.ts";
import { rateOf, type Series } from "./series.ts";

/**
 * Who is blamed first when two candidates are about the same leak. A `cause` explains why a holder fills. The
 * browser keeps a `resource`, and a `holder` keeps things alive itself. The rest are retained by something: a `chain`
 * by its head, and `closures` and `instances` by whatever has them. What is merely `retained` is named last.
 */
export const ROLES = ["cause", "resource", "holder", "chain", "closures", "instances", "retained"] as const;
export type Role = (typeof ROLES)[number];

/** Timers that have yet to fire, and the stack that sets them. */
export interface PendingTimers {
  /** How long after the last cycle they will have done their work. */
  delay: number;
  frames: readonly Frame[];
}

/** Something that grew, before it is ranked against the others. */
export interface Candidate extends Draft {
  series: Series;
  role: Role;
  /** Where the collection was made in which a directive left an entry. */
  collection?: Trace;
  /** It may be the work of a debugger or a test tool, so it is never confirmed. */
  doubtful?: boolean;
  /** It shows signs of a bound, which its remedy is about. */
  mayBeBounded?: true;
  /** What the deep scan saw of it, with each growth's position in the scan's conclusion. */
  scanned: { index: number; growth: DeepGrowth }[];
  /** For a site whose collections multiply: some of them, by the probe's ids. */
  instances?: number[];
  resource?: ResourceSite;
  /** The id of the timers' site that expires its entries. */
  expiredBy?: number | undefined;
  /** A timer that may take its entries out. */
  sweep?: PendingTimers | undefined;
  /** Its limit was read and cannot work, so the signs of one say nothing. */
  hasFlawedLimit?: boolean;
}

export const NO_TRACE: Trace = { frames: [], name: null };

/** To two decimal places below one, and else to one. */
export function perCycle(series: Series): number {
  const rate = rateOf(series);
  const steps = rate < 1 ? 100 : 10;
  return Math.round(rate * steps) / steps;
}

export function candidateOf(words: Words, series: Series, role: Role): Candidate {
  return {
    words,
    series,
    role,
    sizes: [...series.sizes],
    perCycle: perCycle(series),
    created: NO_TRACE,
    grown: NO_TRACE,
    path: null,
    scanned: [],
  };
}

export function isBounded({ words }: Candidate): boolean {
  return words.details?.bound !== undefined;
}

export function growthsOf({ scanned }: Candidate): DeepGrowth[] {
  return scanned.map(({ growth }) => growth);
}
