import type { AnyNode } from "acorn";
import {
  asMethodCall,
  contains,
  elementAssignedBy,
  memberName,
  pathOf,
  type Visit,
} from "../../sources/syntax/function-nodes.ts";
import { comparedLimit } from "./comparisons.ts";
import type { FunctionReading } from "./function-reading.ts";
import type { Filling, Rule } from "./limit-rule.ts";
import { removalsIn } from "./removals.ts";
import type { Value } from "./values.ts";

/* Limits that code enforces by cutting a holder, or its index, to a size. */

/** How many entries are left by a cut at `start`: `-100`, or `list.length - 100`. */
function keptAfter({ number, sizeOf, offset = 0 }: Value, holder: Filling): number | undefined {
  if (sizeOf === holder.index) return -offset;
  return number === undefined ? undefined : -number;
}

/** Whether a local variable has the new copy, and is handed on nowhere but within `exit`. */
function leavesOnlyThrough(copy: AnyNode, exit: AnyNode, reading: FunctionReading): boolean {
  const definition = reading.definitionOf(copy);
  if (!definition || !reading.addsWithin(definition)) return false;
  return reading.visits.every(
    ({ node, parents: [parent] }) =>
      pathOf(node) !== pathOf(copy) ||
      node.start < definition.end ||
      parent?.type === "MemberExpression" ||
      contains(exit, node.start),
  );
}

/** `list = [...list, x].slice(-100)`. A slice that is only shown, and not stored, bounds nothing. */
export const slice: Rule = ({ node, parents }, reading, holder) => {
  const call = asMethodCall(node);
  if (call?.method !== "slice") return undefined;
  const [parent, grandparent] = parents.slice(parents[0]?.type === "ConditionalExpression" ? 1 : 0);
  const copy = parent?.type === "SpreadElement" ? (grandparent ?? node) : node;
  const isStored =
    parent?.type === "AssignmentExpression" &&
    [parent.left, call.receiver].every((each) => reading.valueOf(each).holder === holder.index);
  const exit = parents[0]?.type === "ConditionalExpression" ? parents[0] : node;
  if (!isStored && !reading.addsWithin(copy) && !leavesOnlyThrough(call.receiver, exit, reading))
    return undefined;
  const [start, end] = call.args.map((each) => reading.valueOf(each));
  const limit = start?.number === 0 ? end?.number : start && keptAfter(start, holder);
  const removals = isStored
    ? removalsIn(
        reading.visits.filter((each) => each.node === parent),
        reading,
      )
    : [];
  return limit === undefined ? undefined : { limit, alsoTrims: [], removals };
};

/** `[x, ...list].filter((_, index) => index < 100)` */
export const filterByIndex: Rule = ({ node, parents: [callback, call] }, reading) => {
  if (node.type !== "BinaryExpression" || !node.operator.startsWith("<")) return undefined;
  const index = callback?.type === "ArrowFunctionExpression" ? callback.params[1] : undefined;
  const filtered = call && asMethodCall(call);
  const cutsCopy = filtered?.method === "filter" && reading.addsWithin(filtered.receiver);
  const limit = reading.valueOf(node.right).number;
  const isIndex = index?.type === "Identifier" && pathOf(node.left) === index.name;
  return cutsCopy && isIndex && limit !== undefined ? { limit, alsoTrims: [] } : undefined;
};

/** The comparison or conjunction behind negations and variables. */
function booleanIn(node: AnyNode, reading: FunctionReading): AnyNode | undefined {
  if (node.type === "UnaryExpression" && node.operator === "!") return booleanIn(node.argument, reading);
  const value = reading.definitionOf(node) ?? node;
  return value.type === "BinaryExpression" || value.type === "LogicalExpression" ? value : undefined;
}

/** The test in `list.slice(isFull ? 1 : 0)`, where that makes the copy: it decides whether the oldest are left behind. */
export function testOfCut({ node }: Visit, reading: FunctionReading): AnyNode | undefined {
  const call = asMethodCall(node);
  const [start] = call?.method === "slice" && reading.addsWithin(node) ? call.args : [];
  const choice = start && (reading.definitionOf(start) ?? start);
  // A minifier writes `+!!isFull` for that.
  if (choice?.type === "UnaryExpression" && choice.operator === "+")
    return booleanIn(choice.argument, reading);
  if (choice?.type !== "ConditionalExpression") return undefined;
  const mayKeepAll = [choice.consequent, choice.alternate].some((each) => reading.valueOf(each).number === 0);
  return mayKeepAll ? (booleanIn(choice.test, reading) ?? choice.test) : undefined;
}

/** `[...list.slice(list.length < 100 ? 0 : 1), x]` */
export const chosenCut: Rule = (visit, reading, holder) => {
  const test = testOfCut(visit, reading);
  const found =
    test &&
    reading
      .within(test)
      .map(({ node }) => comparedLimit(node, reading, holder))
      .find(Boolean);
  return found && { limit: found.limit, alsoTrims: [] };
};

/** `list.splice(100)` and `list.splice(0, list.length - 100)` */
export const splice: Rule = ({ node }, reading, holder) => {
  const call = asMethodCall(node);
  if (call?.method !== "splice" || reading.valueOf(call.receiver).holder !== holder.index) return undefined;
  const [start, count] = call.args.map((each) => reading.valueOf(each));
  const cutsHead = count?.sizeOf === holder.index && start?.number === 0;
  const cutsTail = !count || count.sizeOf === holder.index;
  const limit = cutsHead ? keptAfter(count, holder) : cutsTail ? start?.number : undefined;
  return limit === undefined || call.args.length > 2 ? undefined : { limit, alsoTrims: [] };
};

/** `list.length = Math.min(list.length, 100)` */
export const truncation: Rule = ({ node }, reading, holder) => {
  if (node.type !== "AssignmentExpression" || memberName(node.left) !== "length") return undefined;
  const call = reading.valueOf(node.left).sizeOf === holder.index ? asMethodCall(node.right) : undefined;
  const limit =
    call?.method === "min" ? call.args.map((each) => reading.valueOf(each).number).find(Boolean) : undefined;
  return limit === undefined ? undefined : { limit, alsoTrims: [] };
};

/** `ring[next++ % 100] = x`, also where the remainder is taken when `next` is advanced. */
export const remainder: Rule = ({ node }, reading, holder) => {
  const call = asMethodCall(node);
  const target = elementAssignedBy(node);
  const [receiver, key] =
    call?.method === "set" ? [call.receiver, call.args[0]] : [target?.object, target?.property];
  if (!key || reading.valueOf(receiver).holder !== holder.index) return undefined;
  const path = pathOf(key.type === "UpdateExpression" ? key.argument : key);
  const advances = reading.visits
    .map((each) => each.node)
    .filter(
      (each) => each.type === "AssignmentExpression" && path !== undefined && pathOf(each.left) === path,
    );
  for (const each of [key, reading.definitionOf(key), ...advances]) {
    const value = each?.type === "AssignmentExpression" && each.operator === "=" ? each.right : each;
    const isRemainder =
      (value?.type === "BinaryExpression" || value?.type === "AssignmentExpression") &&
      value.operator.startsWith("%");
    const limit = isRemainder ? reading.valueOf(value.right).number : undefined;
    if (limit !== undefined) return { limit, alsoTrims: [] };
  }
  return undefined;
};
