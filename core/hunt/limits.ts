/** With fewer measured cycles, chance growth would pass for a leak. */
export const FEWEST_CYCLES = 2;
export const DEFAULT_CYCLES = 7;
export const MOST_CYCLES = 1_000;
export const DEFAULT_TIMEOUT_MS = 30_000;
export const WARM_UP = { least: 2, most: 50, quickCycleMs: 25, shortestMs: 400 } as const;

export const MOST_DEEP_GROWTHS = 60;
export const MOST_RETAINED_COLLECTIONS = 500;
