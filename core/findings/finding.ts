import type { Frame, Position } from "../sources/positions.ts";

export const FINDING_KINDS = [
  "growing-collection",
  "growing-instances",
  "detached-elements",
  "dead-weak-refs",
  "growing-array",
  "growing-object",
  "growing-list",
  "growing-callbacks",
  "shim-keys",
  "shim-orphaned-values",
  "shim-outliving-values",
  "directive-missing-unload",
  "directive-retained",
  "directive-leftover",
  "directive-unbalanced",
  "directive-error",
] as const;
export type FindingKind = (typeof FINDING_KINDS)[number];

/** What a finding is about, by the probe's ids, so that a view can go to it. */
export interface Subject {
  site?: number;
  instance?: number;
  directive?: number;
  shim?: number;
  /** An array, object or untracked collection that a deep scan found. */
  handle?: number;
}

/** Something that grows only because the culprit holds it. */
export interface Consequence {
  kind: FindingKind;
  name: string;
  summary: string;
  createdAt: Position | null;
}

export interface Growth {
  /** The size after the warm-up, then after each cycle. */
  sizes: number[];
  perCycle: number;
}

export interface Finding {
  /** The same for the same leak across reloads, so that it can be ignored. */
  id: string;
  kind: FindingKind;
  confidence: "suspected" | "confirmed";
  name: string;
  /** The frame or worker. */
  context: string;
  /** Sentences of evidence. Backticks mark code; everything in it is plain text. */
  summary: string;
  remedy: string;
  /** How many things are leaked. */
  count: number;
  createdAt: Position | null;
  /** The line that adds entries, or a directive's offending line. */
  grownAt: Position | null;
  creationStack: Frame[];
  growthStack: Frame[];
  samples: string[];
  growth: Growth | null;
  /** How the holder is reached, such as `window.jQuery.cache`. */
  path: string | null;
  holds: Consequence[];
  subject: Subject;
}
