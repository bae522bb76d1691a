import type { Excerpt, Frame, Position } from "../sources/positions.ts";
import type { FindingKind, OrUnknown } from "./kinds.ts";

export type { FindingKind };

/** What a finding is about, by the probe's ids, so that a view can go to it. */
export interface Subject {
  site?: number;
  instance?: number;
  directive?: number;
  shim?: number;
  resource?: number;
  /** An array, object or untracked collection that a deep scan found. */
  handle?: number;
}

/** Something that grows only because the culprit holds it. */
export interface Consequence {
  kind: OrUnknown<FindingKind>;
  name: string;
  summary: string;
  createdAt: Position | null;
}

export interface Growth {
  /** The size after the warm-up, then after each cycle. */
  sizes: number[];
  /** Where not every cycle was measured: the cycle of each size, with 0 for the warm-up. */
  cycles?: number[];
  perCycle: number;
}

/** An estimate of the memory that a finding retains. */
export interface Bytes {
  perCycle: number;
  total: number;
}

/** What will stop a holder's growth: a limit on its size, or an age at which each entry is removed. */
export interface Bound {
  limit?: number;
  expiresAfterMs?: number;
  /** The line that compares the size or the age, or sets the timer. */
  at: Position | null;
}

/** One step on the way from a root to what is kept. */
export interface Retainer {
  /** The root's name, or the reference that is followed: `window`, `.cache`. */
  label: string;
  /** What the step leads to, or where a variable lives: "a `Store`", "in the closure of `connect`". */
  note: string;
  position: Position | null;
}

/** A few lines of source around the line that a person would change. */
export interface SourceExcerpt extends Excerpt {
  at: Position;
}

export interface Ownership {
  /** `driven`: a dependency grows, because of a line of the user's. `dependency`: no such line was seen. */
  code: OrUnknown<"user" | "driven" | "dependency">;
  package: string | null;
  /** The user's line that drives the dependency. */
  drivenAt: Position | null;
}

export interface Component {
  name: string;
  framework: string;
  definedAt: Position | null;
}

/** Unmounted instances of a component that stay alive. */
export interface KeptComponent extends Component {
  count: number;
}

/** What only some findings have. Whoever knows one sets it on the suspicion, and it passes to the finding. */
export interface FindingDetails {
  /** What earlier releases called it, such as a minified name. Ignoring goes by these too. */
  formerNames?: string[];
  bytes?: Bytes;
  /** A bounded finding is never confirmed. */
  bound?: Bound;
  /** From the root to the holder. */
  retainers?: Retainer[];
  /** The call that was never undone: it made what was not torn down, dropped a clean-up, or has a counterpart. */
  madeAt?: Position;
  excerpt?: SourceExcerpt;
  ownership?: Ownership;
  /** The component whose code caused it. */
  component?: Component;
  keptComponents?: KeptComponent[];
  /** The explored links that show it. */
  routes?: string[];
}

export interface Finding extends FindingDetails {
  /** The same for the same leak across reloads, so that it can be ignored. */
  id: string;
  kind: OrUnknown<FindingKind>;
  confidence: OrUnknown<"suspected" | "confirmed">;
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
