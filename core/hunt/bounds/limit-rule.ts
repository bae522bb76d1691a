import type { Visit } from "../../sources/syntax/function-nodes.ts";
import type { Shape } from "../deep-protocol.ts";
import type { FunctionReading } from "./function-reading.ts";
import type { Removal } from "./removals.ts";

export interface Holder {
  /** Its position in the scan's conclusion. */
  index: number;
  shape: Shape;
  /** It is replaced by larger copies, as a reducer's state is. */
  isCopied: boolean;
}

/** A holder as it is at the end of the hunt. A linked list has no size of its own, so it is counted beside it. */
export interface Filling extends Holder {
  size: number;
  perCycle: number;
  isList: boolean;
}

export interface FoundLimit {
  limit: number;
  /** Other holders that are trimmed with it. */
  alsoTrims: number[];
  /** Given where they alone keep the holder to it. */
  removals?: Removal[];
}

/** Recognises one way to keep a holder to a size, at the node that does it. */
export type Rule = (visit: Visit, reading: FunctionReading, holder: Filling) => FoundLimit | undefined;

/** Nothing would survive a larger one. */
const LARGEST_LIMIT = 50_000_000;

/** A limit that the holder has already passed does not work. */
export function canHold(limit: number, size: number): boolean {
  return limit + 1 >= size && limit > 1 && limit <= LARGEST_LIMIT;
}
