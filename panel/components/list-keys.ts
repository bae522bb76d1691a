import { clamp } from "./drag.ts";

/** Where a key moves the selection in a list; null for a key that does not. `from` is -1 for no selection. */
export function indexAfterKey(key: string, from: number, count: number, pageRows = 10): number | null {
  const steps: Record<string, number> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: pageRows,
    PageUp: -pageRows,
    End: count,
    Home: -count,
  };
  const step = steps[key];
  return step === undefined || count === 0 ? null : clamp(from + step, 0, count - 1);
}
