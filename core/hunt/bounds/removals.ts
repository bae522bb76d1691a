import type { AnyNode } from "acorn";
import { asMethodCall, memberName, type Visit } from "../../sources/syntax/function-nodes.ts";
import type { FunctionReading } from "./function-reading.ts";

export interface Removal {
  holder: number;
  visit: Visit;
  reading: FunctionReading;
}

export const REMOVING_METHODS = new Set([
  "shift",
  "pop",
  "splice",
  "delete",
  "clear",
  "remove",
  "removeChild",
  "replaceChildren",
  "deleteRule",
]);

const KEEPING_METHODS = /^(?:map|sort|toSorted|reverse|toReversed|concat)$/;

/** `list.splice(at, 0, x)` only inserts, and `map.delete("token")` takes one entry at most. */
function takesNoMore({ method, args: [first, second] }: { method: string; args: AnyNode[] }): boolean {
  if (method === "delete") return first?.type === "Literal";
  return method === "splice" && second?.type === "Literal" && second.value === 0;
}

/** `list.map(refresh)` or `[...list]` */
function keepsAll(value: AnyNode, holder: number, reading: FunctionReading): boolean {
  const call = asMethodCall(value);
  if (call) return KEEPING_METHODS.test(call.method) && reading.valueOf(call.receiver).holder === holder;
  return value.type === "ArrayExpression" && reading.valueOf(value).holder === holder;
}

/** The holder that a node takes entries out of. */
export function emptiedBy(node: AnyNode, reading: FunctionReading): number | undefined {
  const call = asMethodCall(node);
  if (call)
    return REMOVING_METHODS.has(call.method) && !takesNoMore(call)
      ? reading.valueOf(call.receiver).holder
      : undefined;
  if (
    node.type === "UnaryExpression" &&
    node.operator === "delete" &&
    node.argument.type === "MemberExpression"
  ) {
    return reading.valueOf(node.argument.object).holder;
  }
  if (node.type !== "AssignmentExpression" || node.operator !== "=" || reading.addsWithin(node))
    return undefined;
  const { left, right } = node;
  const { holder } = reading.valueOf(
    left.type === "MemberExpression" && memberName(left) === "length" ? left.object : left,
  );
  return holder !== undefined && keepsAll(right, holder, reading) ? undefined : holder;
}

/** Where some code takes entries out of holders, itself or through the functions that it calls. */
export function removalsIn(visits: readonly Visit[], reading: FunctionReading): Removal[] {
  return [
    ...visits.flatMap((visit) => {
      const holder = emptiedBy(visit.node, reading);
      return holder === undefined ? [] : { holder, visit, reading };
    }),
    ...reading.callees(visits).flatMap((callee) => removalsIn(callee.visits, callee)),
  ];
}

export function holdersEmptiedIn(visits: readonly Visit[], reading: FunctionReading): Set<number> {
  return new Set(removalsIn(visits, reading).map(({ holder }) => holder));
}
