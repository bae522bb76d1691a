/** With fewer measured cycles, chance growth would pass for a leak. */
export const FEWEST_CYCLES = 2;
export const DEFAULT_CYCLES = 7;
export const MOST_CYCLES = 1_000;
export const DEFAULT_TIMEOUT_MS = 30_000;
export const WARM_UP = { least: 2, most: 50, quickCycleMs: 25, shortestMs: 400 } as const;

/** Cycles that a hunt adds to settle a doubt. It allows them `leastMs`, or as long as the planned ones took. */
export const FOLLOW_UP = {
  mostCycles: 24,
  leastMs: 30_000,
  warmingCycles: 3,
  unexplainedCycles: 5,
  emptiedCycles: 1,
  pacedCycles: 3,
} as const;
export const MOST_MEASUREMENTS =
  MOST_CYCLES +
  FOLLOW_UP.mostCycles +
  FOLLOW_UP.warmingCycles +
  FOLLOW_UP.unexplainedCycles +
  3 * FOLLOW_UP.pacedCycles +
  1;

/** The longest timer or animation that a hunt waits for, whoever set it. Toasts and debounced writes seldom take longer. */
export const LONGEST_PASSING_MS = 10_000;
/** The longest that it waits for a timer which is tied to what grows. Caches often keep entries so long. */
export const LONGEST_EXPIRY_MS = 60_000;
/** The shortest hunt leaves so many timers or animations, if each action starts one. */
export const FEWEST_THAT_MULTIPLY = 3;

export const SCAN_LIMITS = { growths: 60, weakCollections: 1_000, closures: 2_500 } as const;
export type ScanLimit = keyof typeof SCAN_LIMITS;

/** Listing a heap takes about as much memory again, and a tab dies at 4 GB. */
export const MOST_SCANNED_BYTES = 750_000_000;

export const MOST_RETAINED_COLLECTIONS = 500;
export const MOST_PLACED_FUNCTIONS = 400;

/** How much of the page's code is read for one holder, in search of a bound. */
export const CODE_LIMITS = { functions: 24, formulas: 12, characters: 20_000, values: 300 } as const;
