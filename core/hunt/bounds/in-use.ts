import type { AnyNode } from "acorn";
import { pathOf, type Visit } from "../../sources/syntax/function-nodes.ts";
import { negated, skippedAround, type Truth } from "./conditions.ts";
import type { FunctionReading } from "./function-reading.ts";
import { removalsIn } from "./removals.ts";

/* An entry's own timer often spares it while it is in use: `if (!this.observers.length) cache.remove(this)`. */

const COUNT_OF_USERS = /^this\..+\.length$/;

/** Undefined unless an entry's count of its users decides it. */
function truthOf(test: AnyNode, reading: FunctionReading): Truth {
  if (test.type === "BinaryExpression") {
    const [count, zero] = test.left.type === "Literal" ? [test.right, test.left] : [test.left, test.right];
    const hasUsers = reading.valueOf(zero).number === 0 ? truthOf(count, reading) : undefined;
    if (/^===?$/.test(test.operator)) return negated(hasUsers);
    return /^(?:!==?|[<>])$/.test(test.operator) ? hasUsers : undefined;
  }
  const count = COUNT_OF_USERS.test(pathOf(test) ?? "") ? reading.valueOf(test).number : undefined;
  return count ? true : undefined;
}

function isSpared(visit: Visit, reading: FunctionReading): boolean {
  const { caller } = reading;
  if (skippedAround(visit, (test) => truthOf(test, reading)).length > 0) return true;
  return !!caller?.calls.every((call) => isSpared(call, caller.reading));
}

/** Whether a timer's callback would remove a typical entry of the holder, with the users that the entry has now. */
export function reachesRemoval(reading: FunctionReading, holder: number): boolean {
  return removalsIn(reading.visits, reading).some(
    (removal) => removal.holder === holder && !isSpared(removal.visit, removal.reading),
  );
}
