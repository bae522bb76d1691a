import { now } from "./intrinsics.ts";

/** An answer may block the page for 8 ms. The rest is for its last step, its JSON and a minor collection. */
const SLICE_MS = 2;

let deadline = 0;

export function startSlice(): void {
  deadline = now() + SLICE_MS;
}

/** Whether the request being answered has used up its time. Reading the clock costs about 50 ns. */
export function isSliceOver(): boolean {
  return now() >= deadline;
}
