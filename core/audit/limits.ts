/** What the page's side of the audit shares with its driver. It imports nothing, so that script stays small. */

export const DROPPED_KEYS = 1_000;
/** For the smaller trials: values that refer to their key, and living keys of a dropped map. */
export const FEW_KEYS = 100;

export const LOOKUP_SIZES = [100, 300, 1_000, 3_000, 10_000, 30_000, 100_000];
/** How much of the page's time one series of lookups may take. Filling an O(n) store is O(n²). */
export const LOOKUP_BOX_MS = 2_000;

export const MAX_MARKS = 10;

/** The method by which an open experiment is called. No object of the page's has one of this name. */
export const EXPERIMENT_METHOD = "advanceKeyholeAudit";
