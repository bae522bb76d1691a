import type { AnyNode } from "acorn";
import { asMethodCall, memberName, pathOf, type Visit } from "../../sources/syntax/function-nodes.ts";
import type { FunctionReading } from "./function-reading.ts";

/* State that is replaced is handed to an updater, whose parameter cannot be looked up. So it is known by a name. */

/** Every ref has one of these. */
const UNTELLING = /^(?:value|current)$/;
const OPEN_CALL = /([\w$.]+)[(\s]+$/;

/** `toasts` for the parameter in `({ toasts: list }) => …` */
function destructuredKey(name: string, { visits }: FunctionReading): string | undefined {
  for (const { node } of visits) {
    if (node.type !== "ObjectPattern") continue;
    const property = node.properties.find((each) => each.type === "Property" && pathOf(each.value) === name);
    if (property?.type === "Property") return pathOf(property.key);
  }
  return undefined;
}

/** `toasts` for `state.toasts`, or else `setToasts()` for what is used in a call of that. */
function nameOfState(use: AnyNode, reading: FunctionReading): string | undefined {
  const list = reading.definitionOf(use) ?? use;
  const source = asMethodCall(list)?.receiver;
  if (source) return nameOfState(source, reading);
  const member = list.type === "Identifier" ? destructuredKey(list.name, reading) : memberName(list);
  if (member) return UNTELLING.test(member) ? pathOf(list) : member;
  const parents = reading.visits.find(({ node }) => node === use)?.parents ?? [];
  const call = parents.find((each) => each.type === "CallExpression" && each.callee.end <= use.start);
  // An updater that is still alive is read by itself, without the call around it.
  const setter = call?.type === "CallExpression" ? pathOf(call.callee) : OPEN_CALL.exec(reading.lead)?.[1];
  return setter ? `${setter}()` : undefined;
}

/** `list.filter(…)` or `list.slice(1)` */
function shortenedBy(node: AnyNode, reading: FunctionReading): AnyNode | undefined {
  const call = asMethodCall(node);
  const dropsSome = call?.method === "slice" && call.args.some((each) => reading.valueOf(each).number);
  return dropsSome || call?.method === "filter" ? call.receiver : undefined;
}

/** A list that is only shortened to be shown stays as it is. What a setter is given is stored. */
function stores(name: string, { visits }: FunctionReading): boolean {
  const isSlot = ({ node, parents: [parent] }: Visit): boolean => {
    if (node.type === "Property") return parent?.type === "ObjectExpression" && pathOf(node.key) === name;
    return node.type === "AssignmentExpression" && [memberName(node.left), pathOf(node.left)].includes(name);
  };
  return name.endsWith("()") || visits.some(isSlot);
}

/** Whether one of these functions shortens the very list that `adder` copies, and not another of the same store. */
export function shortensCopyOf(adder: FunctionReading, readings: readonly FunctionReading[]): boolean {
  const name = adder.receiver && nameOfState(adder.receiver, adder);
  if (!name) return false;
  return readings.some(
    (reading) =>
      stores(name, reading) &&
      reading.visits.some(({ node }) => {
        const list = shortenedBy(node, reading);
        return list && nameOfState(list, reading) === name;
      }),
  );
}
