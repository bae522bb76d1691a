import { probe } from "./probe-toolkit.ts";
import { trapAdditions } from "./traps/add-trap.ts";

/**
 * Pauses in the debugger at the next addition to the object behind a handle. Answers with why that cannot be
 * done, or with the handle of a function that tells whether it still waits, and given true calls it off.
 */
export function breakOnAdd(handle: number): number | "gone" | "sealed" {
  const holder = probe.resolve(handle);
  if (!holder) return "gone";
  let waits = true;
  const control = (callOff: boolean): boolean => {
    if (callOff && waits) undo?.();
    waits &&= !callOff;
    return waits;
  };
  const undo = trapAdditions(holder, () => {
    control(true);
    // biome-ignore lint/suspicious/noDebugger: this is "Break on add"; the line that adds is up the call stack
    debugger;
  });
  return undo ? probe.handle(control) : "sealed";
}
