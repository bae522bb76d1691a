import { allowance } from "./budget.ts";
import { now } from "./intrinsics.ts";

/**
 * An answer may block the page for 8 ms. The rest is for its last step, its JSON and a minor collection.
 * A hunt's collections block it far longer anyway, and each slice costs a round trip.
 */
const SLICE_MS = 2;

let deadline = 0;

export function startSlice(): void {
  deadline = now() + SLICE_MS * allowance;
}

/** Whether the request being answered has used up its time. Reading the clock costs about 50 ns. */
export function isSliceOver(): boolean {
  return now() >= deadline;
}
