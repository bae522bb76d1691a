import { CAPS, type CapName } from "../../core/protocol/wire.ts";
import { List } from "./containers.ts";

export const capsReached = new List<CapName>();

/** Whether `count` has reached the cap. The panel is told of each cap that has been. */
export function isAtCap(name: CapName, count: number): boolean {
  if (count < CAPS[name]) return false;
  if (!capsReached.includes(name)) capsReached.push(name);
  return true;
}
