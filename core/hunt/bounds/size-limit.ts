import type { HolderCode } from "../deep-protocol.ts";
import { comparison, delegation, ownMethods } from "./comparisons.ts";
import { chosenCut, filterByIndex, remainder, slice, splice, truncation } from "./cuts.ts";
import { FunctionReading } from "./function-reading.ts";
import type { Filling, FoundLimit } from "./limit-rule.ts";

export interface SizeLimit extends FoundLimit {
  /** The function that enforces it, and its text from there on. */
  ticket: number;
  text: string;
}

/** Nothing would survive a larger one. */
const LARGEST_LIMIT = 50_000_000;
const RULES = [
  comparison,
  delegation,
  ownMethods,
  slice,
  filterByIndex,
  chosenCut,
  splice,
  truncation,
  remainder,
];

function limitIn(reading: FunctionReading, holder: Filling): SizeLimit | undefined {
  for (const visit of reading.visits) {
    for (const rule of RULES) {
      const found = rule(visit, reading, holder);
      // One that the holder has already passed does not work.
      if (found && found.limit + 1 >= holder.size && found.limit > 1 && found.limit <= LARGEST_LIMIT) {
        return { ...found, ...reading.locate(visit.node) };
      }
    }
  }
  for (const callee of reading.callees()) {
    const found = limitIn(callee, holder);
    if (found) return found;
  }
  return undefined;
}

/** The limit that the code which fills a holder keeps it to. A mere way to remove entries is none. */
export function findSizeLimit(code: HolderCode, holder: Filling): SizeLimit | undefined {
  for (const { index } of code.adders) {
    const found = limitIn(new FunctionReading(code, index, holder.index), holder);
    if (found) return found;
  }
  return undefined;
}
