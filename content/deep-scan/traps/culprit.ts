import type { StackId } from "../../../core/protocol/fields.ts";
import { currentOwner, printStack, unlisted } from "../probe-toolkit.ts";

/** The code that a trap caught: its printed stack, and the component that was running. */
export interface Culprit {
  stack: string;
  owner: StackId;
}

export function catchCulprit(boundary: object): Culprit {
  return unlisted({ stack: printStack(boundary), owner: currentOwner() });
}
