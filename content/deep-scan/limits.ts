import { SCAN_LIMITS, type ScanLimit } from "../../core/hunt/limits.ts";
import { List } from "./probe-toolkit.ts";

/** The scan's script is evaluated anew for each hunt, and so is this. */
export const limitsPassed = new List<ScanLimit>();

/** Whether `count` is more than the scan takes on. The hunt's result tells of each limit that was passed. */
export function passesLimit(name: ScanLimit, count: number): boolean {
  if (count <= SCAN_LIMITS[name]) return false;
  if (!limitsPassed.includes(name)) limitsPassed.push(name);
  return true;
}
