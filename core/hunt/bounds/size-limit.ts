import type { HolderCode } from "../deep-protocol.ts";
import { comparison, delegation, fullBatch, ownMethods, totalWeight } from "./comparisons.ts";
import { isCursor } from "./cursors.ts";
import { chosenCut, filterByIndex, remainder, slice, splice, truncation } from "./cuts.ts";
import { findFlaw } from "./flaws.ts";
import { FunctionReading } from "./function-reading.ts";
import { canHold, type Filling, type FoundLimit } from "./limit-rule.ts";

export interface SizeLimit extends FoundLimit {
  /** The function that enforces it, and its text from there on. */
  ticket: number;
  text: string;
  /** Why it does not work, if it does not. */
  flaw: string | undefined;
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

function* limitsIn(reading: FunctionReading, holder: Filling): Generator<SizeLimit> {
  for (const visit of reading.visits) {
    for (const rule of RULES) {
      const found = rule(visit, reading, holder);
      if (found && canHold(found.limit, holder.size) && !isCursor(found.limit, visit, reading, holder))
        yield {
          ...found,
          ...reading.locate(visit.node),
          flaw: findFlaw(visit, reading, holder, found.removals),
        };
    }
  }
  for (const callee of reading.callees()) yield* limitsIn(callee, holder);
}

/** The limit that the code which fills a holder keeps it to, or else one that it fails to. A mere way to remove entries is none. */
export function findSizeLimit(code: HolderCode, holder: Filling): SizeLimit | undefined {
  let flawed: SizeLimit | undefined;
  for (const { index } of code.adders) {
    for (const found of limitsIn(new FunctionReading(code, index, holder.index), holder)) {
      if (!found.flaw) return found;
      flawed ??= found;
    }
  }
  return flawed;
}
