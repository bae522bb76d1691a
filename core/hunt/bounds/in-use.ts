import type { AnyNode } from "acorn";
import { contains, pathOf, type Visit } from "../../sources/syntax/function-nodes.ts";
import type { FunctionReading } from "./function-reading.ts";
import { holdersEmptiedIn } from "./removals.ts";

/* An entry's own timer often spares it while it is in use: `if (!this.observers.length) cache.remove(this)`. */

const COUNT_OF_USERS = /^this\..+\.length$/;

/** Undefined unless an entry's count of its users decides it. */
function truthOf(test: AnyNode, reading: FunctionReading): boolean | undefined {
  if (test.type === "UnaryExpression" && test.operator === "!")
    return negated(truthOf(test.argument, reading));
  if (test.type === "LogicalExpression") {
    const deciding = test.operator === "||";
    return [test.left, test.right].some((side) => truthOf(side, reading) === deciding) ? deciding : undefined;
  }
  if (test.type === "BinaryExpression") {
    const [count, zero] = test.left.type === "Literal" ? [test.right, test.left] : [test.left, test.right];
    const hasUsers = reading.valueOf(zero).number === 0 ? truthOf(count, reading) : undefined;
    if (/^===?$/.test(test.operator)) return negated(hasUsers);
    return /^(?:!==?|[<>])$/.test(test.operator) ? hasUsers : undefined;
  }
  const count = COUNT_OF_USERS.test(pathOf(test) ?? "") ? reading.valueOf(test).number : undefined;
  return count ? true : undefined;
}

function negated(truth: boolean | undefined): boolean | undefined {
  return truth === undefined ? undefined : !truth;
}

function alwaysReturns(statement: AnyNode): boolean {
  return statement.type === "BlockStatement"
    ? statement.body.some(alwaysReturns)
    : statement.type === "ReturnStatement";
}

function isRuledOut({ node, parents }: Visit, reading: FunctionReading): boolean {
  return parents.some((parent) => {
    if (parent.type === "LogicalExpression")
      return (
        contains(parent.right, node.start) && truthOf(parent.left, reading) === (parent.operator === "||")
      );
    if (parent.type === "IfStatement" || parent.type === "ConditionalExpression")
      return (
        node.start >= parent.test.end &&
        truthOf(parent.test, reading) === !contains(parent.consequent, node.start)
      );
    return (
      parent.type === "BlockStatement" &&
      parent.body.some(
        (each) =>
          each.end <= node.start &&
          each.type === "IfStatement" &&
          alwaysReturns(each.consequent) &&
          truthOf(each.test, reading),
      )
    );
  });
}

/** Whether a timer's callback would remove a typical entry of the holder, with the users that the entry has now. */
export function reachesRemoval(reading: FunctionReading, holder: number): boolean {
  return holdersEmptiedIn(reading.visits, reading, (visit, each) => !isRuledOut(visit, each)).has(holder);
}
