import { now } from "./intrinsics.ts";

/** Half of the 8 ms for which an answer may block the page; the rest is for its last step and its JSON. */
const SLICE_MS = 3;

let deadline = 0;

export function startSlice(): void {
  deadline = now() + SLICE_MS;
}

/** Whether the request being answered has used up its time. Reading the clock costs about 50 ns. */
export function isSliceOver(): boolean {
  return now() >= deadline;
}
