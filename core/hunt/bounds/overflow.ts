import type { AnyNode } from "acorn";
import { asMethodCall, elementAssignedBy, pathOf } from "../../sources/syntax/function-nodes.ts";
import type { DeepGrowth } from "../deep-protocol.ts";
import { FunctionReading } from "./function-reading.ts";

/** How an array that was made with all its slots gets past them: it is enlarged, or its index only ever rises. */
export type Overflow = "enlarged" | "unchecked";

function isStoredAsElement(parent: AnyNode | undefined): boolean {
  return !!parent && (!!elementAssignedBy(parent) || asMethodCall(parent)?.method === "push");
}

/** `slots.length *= 2`, `new Array(capacity << 1)`, or a further chunk: `chunks.push(new Array(capacity))` */
function enlarges(reading: FunctionReading, holder: number, capacity: number): boolean {
  const isCapacity = (node: AnyNode): boolean => {
    const { sizeOf, number, isNamed } = reading.valueOf(node);
    return sizeOf === holder || (!!isNamed && number === capacity);
  };
  const isFactor = (node: AnyNode, least: number): boolean => {
    const { number = 0 } = reading.valueOf(node);
    return number > least && number <= 2;
  };
  return reading.visits.some(({ node, parents: [parent] }) => {
    if (node.type === "NewExpression" || node.type === "CallExpression")
      return pathOf(node.callee) === "Array" && node.arguments.some(isCapacity) && isStoredAsElement(parent);
    if (node.type !== "BinaryExpression" && node.type !== "AssignmentExpression") return false;
    // As in `% (capacity * 2)`, by which some rings tell full from empty.
    if (parent?.type === "BinaryExpression" && !/^[+|]$/.test(parent.operator)) return false;
    const { operator, left, right } = node;
    if (operator === "+=") return reading.valueOf(left).sizeOf === holder;
    if (operator.startsWith("<<")) return isCapacity(left) && isFactor(right, 0);
    if (operator !== "*" && operator !== "*=") return false;
    return (isCapacity(left) && isFactor(right, 1)) || (isCapacity(right) && isFactor(left, 1));
  });
}

/** `next` for `slots[next++] = entry` */
function counterIn(reading: FunctionReading, holder: number): string | undefined {
  for (const { node } of reading.visits) {
    const slot = elementAssignedBy(node);
    if (!slot || reading.valueOf(slot.object).holder !== holder) continue;
    const key = reading.definitionOf(slot.property) ?? slot.property;
    if (key.type === "UpdateExpression" && key.operator === "++") return pathOf(key.argument);
  }
  return undefined;
}

/** Whether it is compared, reduced or set anywhere. Another function may know it by another owner's name. */
function isChecked(counter: string, { visits }: FunctionReading): boolean {
  const nameOf = (path: string | undefined): string | undefined => path?.split(".").at(-1);
  return visits.some(({ node, parents: [parent, grandparent] }) => {
    if (nameOf(pathOf(node)) !== nameOf(counter)) return false;
    if (parent?.type === "UpdateExpression")
      return parent.operator === "--" || grandparent?.type === "BinaryExpression";
    return (
      parent?.type === "BinaryExpression" || (parent?.type === "AssignmentExpression" && parent.left === node)
    );
  });
}

/** Undefined where nothing in the code speaks against its slots being its limit. */
export function findOverflow(
  { code, capacity }: Pick<DeepGrowth, "code" | "capacity">,
  holder: number,
): Overflow | undefined {
  if (!code || capacity === null) return undefined;
  const readingOf = (index: number): FunctionReading => new FunctionReading(code, index, holder);
  const adding = code.adders.flatMap(({ index }) => readingOf(index).withCallees());
  if (adding.some((reading) => enlarges(reading, holder, capacity))) return "enlarged";
  const counter = adding[0] && counterIn(adding[0], holder);
  const isUnchecked = counter && !code.functions.some((_, index) => isChecked(counter, readingOf(index)));
  return isUnchecked ? "unchecked" : undefined;
}
