/** With fewer measured cycles, chance growth would pass for a leak. */
export const FEWEST_CYCLES = 2;
export const DEFAULT_CYCLES = 7;
export const MOST_CYCLES = 1_000;
export const DEFAULT_TIMEOUT_MS = 30_000;
export const WARM_UP = { least: 2, most: 50, quickCycleMs: 25, shortestMs: 400 } as const;

export const SCAN_LIMITS = { growths: 60, weakCollections: 1_000, closures: 2_500 } as const;
export type ScanLimit = keyof typeof SCAN_LIMITS;

export const MOST_RETAINED_COLLECTIONS = 500;
