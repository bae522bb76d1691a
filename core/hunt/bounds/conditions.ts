import type { AnyNode } from "acorn";
import { contains, isLoop, type Visit } from "../../sources/syntax/function-nodes.ts";
import type { FunctionReading } from "./function-reading.ts";

/* Which code runs, given what is known of the conditions around it. */

/** Undefined where it is not known. */
export type Truth = boolean | undefined;

/** Code that a test keeps from running. */
export interface Skipped {
  test: AnyNode;
  start: number;
  end: number;
}

const CONDITION = /^(?:IfStatement|ConditionalExpression|LogicalExpression|BreakStatement|ReturnStatement)$/;

/** A loop that does the same in every turn. */
export function isPlainLoop(node: AnyNode, reading: FunctionReading): boolean {
  return isLoop(node) && !reading.within(node).some((each) => CONDITION.test(each.node.type));
}

export function negated(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

function truthOf(test: AnyNode, known: (operand: AnyNode) => Truth): Truth {
  if (test.type === "UnaryExpression" && test.operator === "!") return negated(truthOf(test.argument, known));
  if (test.type !== "LogicalExpression") return known(test);
  const deciding = test.operator === "||";
  const isDecided =
    test.operator !== "??" && [test.left, test.right].some((side) => truthOf(side, known) === deciding);
  return isDecided ? deciding : undefined;
}

/** Whether the statements after it are never reached. A `return` under a condition or in a callback is not enough. */
export function alwaysExits(statement: AnyNode | null | undefined): boolean {
  return statement?.type === "BlockStatement"
    ? statement.body.some(alwaysExits)
    : /^(?:Return|Throw|Break)Statement$/.test(statement?.type ?? "");
}

function skippedIn(parent: AnyNode, known: (operand: AnyNode) => Truth): Skipped[] {
  const skip = (test: AnyNode, { start, end }: { start: number; end: number }): Skipped[] => [
    { test, start, end },
  ];
  if (parent.type === "LogicalExpression") {
    const { operator, left, right } = parent;
    return operator !== "??" && truthOf(left, known) === (operator === "||") ? skip(left, right) : [];
  }
  if (parent.type === "IfStatement" || parent.type === "ConditionalExpression") {
    const truth = truthOf(parent.test, known);
    const branch = truth !== undefined && (truth ? parent.alternate : parent.consequent);
    return branch ? skip(parent.test, branch) : [];
  }
  if (parent.type !== "BlockStatement") return [];
  return parent.body.flatMap((each) =>
    each.type === "IfStatement" && alwaysExits(each.consequent) && truthOf(each.test, known)
      ? skip(each.test, { start: each.end, end: parent.end })
      : [],
  );
}

/** The skipped code that a node is in. */
export function skippedAround({ node, parents }: Visit, known: (operand: AnyNode) => Truth): Skipped[] {
  return parents.flatMap((parent) => skippedIn(parent, known)).filter((span) => contains(span, node.start));
}
