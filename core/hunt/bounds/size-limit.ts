import type { HolderCode } from "../deep-protocol.ts";
import { comparison, delegation, fullBatch, ownMethods, totalWeight } from "./comparisons.ts";
import { chosenCut, filterByIndex, remainder, slice, splice, truncation } from "./cuts.ts";
import { FunctionReading } from "./function-reading.ts";
import { canHold, type Filling, type FoundLimit } from "./limit-rule.ts";

export interface SizeLimit extends FoundLimit {
  /** The function that enforces it, and its text from there on. */
  ticket: number;
  text: string;
}

const RULES = [
  comparison,
  fullBatch,
  totalWeight,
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
      if (found && canHold(found.limit, holder.size)) return { ...found, ...reading.locate(visit.node) };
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
