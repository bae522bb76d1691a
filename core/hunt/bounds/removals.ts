import type { AnyNode } from "acorn";
import { asMethodCall, memberName, type Visit } from "../../sources/syntax/function-nodes.ts";
import type { FunctionReading } from "./function-reading.ts";

const REMOVING_METHODS = new Set([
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

/** The holder that a node takes entries out of. */
export function emptiedBy(node: AnyNode, reading: FunctionReading): number | undefined {
  const call = asMethodCall(node);
  // `map.delete(map.keys().next())` lacks its `.value`, and removes nothing.
  if (call?.args[0] && asMethodCall(call.args[0])?.method === "next") return undefined;
  if (call) return REMOVING_METHODS.has(call.method) ? reading.valueOf(call.receiver).holder : undefined;
  if (
    node.type === "UnaryExpression" &&
    node.operator === "delete" &&
    node.argument.type === "MemberExpression"
  ) {
    return reading.valueOf(node.argument.object).holder;
  }
  if (node.type !== "AssignmentExpression" || node.operator !== "=" || reading.addsWithin(node))
    return undefined;
  const { left } = node;
  return reading.valueOf(
    left.type === "MemberExpression" && memberName(left) === "length" ? left.object : left,
  ).holder;
}

/** The holders that some code takes entries out of, itself or through the functions that it calls. */
export function holdersEmptiedIn(
  visits: readonly Visit[],
  reading: FunctionReading,
  mayRun: (visit: Visit, reading: FunctionReading) => boolean = () => true,
): Set<number> {
  const running = visits.filter((visit) => mayRun(visit, reading));
  return new Set([
    ...running.flatMap(({ node }) => emptiedBy(node, reading) ?? []),
    ...reading.callees(running).flatMap((callee) => [...holdersEmptiedIn(callee.visits, callee, mayRun)]),
  ]);
}
