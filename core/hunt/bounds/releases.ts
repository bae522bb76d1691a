import type { ResourceKind } from "../../protocol/resources.ts";
import { asMethodCall, pathOf } from "../../sources/syntax/function-nodes.ts";
import type { FunctionReading } from "./function-reading.ts";

/** The calls that release a resource which is named by an id or a text, and so cannot be told from others of its kind. */
const BY_ID: Partial<Record<ResourceKind, RegExp>> = {
  "object-url": /^revokeObjectURL$/,
  interval: /^clear(?:Interval|Timeout)$/,
  "animation-frame": /^cancelAnimationFrame$/,
  "performance-entry": /^clear(?:Marks|Measures)$/,
};

/** Those that are made on the resource's own object, or are given it. */
const BY_OBJECT =
  /^(?:remove|removeChild|delete|deleteRule|cancel|removeEventListener|removeListener|disconnect|terminate|close)$/;

/** Whether a function releases the resources of the growth at `index`. */
export function releases(reading: FunctionReading, index: number, kind: ResourceKind): boolean {
  return reading.visits.some(({ node }) => {
    if (node.type !== "CallExpression") return false;
    const call = asMethodCall(node);
    const name = call?.method ?? pathOf(node.callee) ?? "";
    const isNamed = [call?.receiver, ...node.arguments].some(
      (each) => reading.valueOf(each).holder === index,
    );
    return BY_ID[kind]?.test(name) ?? (BY_OBJECT.test(name) && isNamed);
  });
}
