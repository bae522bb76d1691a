import type { AnyNode } from "acorn";
import type { Visit } from "../../sources/syntax/function-nodes.ts";
import type { FunctionReading } from "./function-reading.ts";
import type { Filling } from "./limit-rule.ts";

/* An undo history cuts off what was undone before it adds: `steps.splice(index + 1)`. That reads like a limit. */

const DEEPEST_VARIABLE = 2;

/** The nodes of an expression, with those that define its local variables. */
function partsOf(node: AnyNode, reading: FunctionReading, depth = 0): Visit[] {
  return reading.within(node).flatMap((visit) => {
    const definition = depth < DEEPEST_VARIABLE && reading.definitionOf(visit.node);
    return definition ? partsOf(definition, reading, depth + 1) : visit;
  });
}

/** A component's state is a constant in each render, and is only told by the step past it. */
function moves({ node, parents: [parent] }: Visit, reading: FunctionReading): boolean {
  const isSteppedPast = parent?.type === "BinaryExpression" && parent.operator === "+";
  return node.type !== "Literal" && (isSteppedPast || reading.isWritten(node));
}

/** Whether the number that was taken for a limit keeps pace with the holder. A real limit may be just as near. */
export function isCursor(limit: number, { node }: Visit, reading: FunctionReading, holder: Filling): boolean {
  if (limit > holder.size + 1) return false;
  const near = partsOf(node, reading).filter(({ node: part }) => {
    const { number, isNamed } = reading.valueOf(part);
    // The 1 of `index + 1` is near a very short history too.
    const mayBeLimit = isNamed || (part.type === "Literal" && number !== 1);
    return mayBeLimit && Math.abs((number as number) - limit) <= 1;
  });
  return near.length > 0 && near.every((part) => moves(part, reading));
}
