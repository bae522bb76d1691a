import { trapAdditions } from "./add-trap.ts";
import { probe } from "./probe.ts";

/**
 * Pauses in the debugger at the next addition to the object behind a handle. Answers with the handle of a
 * function that calls it off, or with why it cannot be done.
 */
export function breakOnAdd(handle: number): number | "collected" | "sealed" {
  const holder = probe.resolve(handle);
  if (!holder) return "collected";
  const undo = trapAdditions(holder, () => {
    undo?.();
    // biome-ignore lint/suspicious/noDebugger: this is "Break on add"; the line that adds is up the call stack
    debugger;
  });
  return undo ? probe.handle(undo) : "sealed";
}
