import type { AnyNode } from "acorn";
import {
  asMethodCall,
  contains,
  memberName,
  pathOf,
  type Visit,
} from "../../sources/syntax/function-nodes.ts";
import type { HolderCode } from "../deep-protocol.ts";
import { guardedBy } from "./comparisons.ts";
import { testOfCut } from "./cuts.ts";
import { FunctionReading } from "./function-reading.ts";
import { canHold } from "./limit-rule.ts";
import { REMOVING_METHODS } from "./removals.ts";

/* Code that looks as if it cuts a holder, where the limit or the cut is out of sight. */

type Sign = (visit: Visit, reading: FunctionReading, size: number) => unknown;

/** What a caller gave is gone, and so is any member of it. */
function readsParameter(code: AnyNode, reading: FunctionReading, isMemberEnough: boolean): boolean {
  return reading
    .within(code)
    .some(
      ({ node, parents: [parent] }) =>
        (isMemberEnough || parent?.type !== "MemberExpression") && reading.isParameter(node),
    );
}

/** `[...past.slice(past.length > most ? 1 : 0), x]` */
const chosenCut: Sign = (visit, reading) => {
  const test = testOfCut(visit, reading);
  return test && readsParameter(test, reading, false);
};

/** `const excess = count - options.depth; if (excess > 0) items = dropOldest(items, excess); items.append(x)` */
const cutByExcess: Sign = (visit, reading) => {
  const { node } = visit;
  if (node.type !== "BinaryExpression" || !/^[<>]=?$/.test(node.operator)) return false;
  const excess = [node.left, node.right].find((side) => {
    const value = reading.definitionOf(side);
    return (
      value?.type === "BinaryExpression" &&
      value.operator === "-" &&
      readsParameter(value.right, reading, true)
    );
  });
  const adding = reading.visits.find((each) => reading.addsWithin(each.node) && asMethodCall(each.node));
  const list = adding && pathOf(asMethodCall(adding.node)?.receiver as AnyNode);
  const guarded = excess && list && guardedBy(visit);
  if (!guarded) return false;
  return reading.within(guarded).some(({ node: call, parents: [parent] }) => {
    if (call.type !== "CallExpression") return false;
    const method = asMethodCall(call);
    const given = [...call.arguments, ...(method ? [method.receiver] : [])].map(pathOf);
    const isKept =
      method?.method === "splice" ||
      (parent?.type === "AssignmentExpression" && pathOf(parent.left) === list);
    return isKept && given.includes(list) && given.includes(pathOf(excess));
  });
};

/** `log = takeRight([...log, x], 200)`. A call whose result is dropped, as in `save([...log, x], 200)`, cuts nothing. */
const cutByHelper: Sign = ({ node, parents: [parent] }, reading, size) => {
  if (node.type !== "CallExpression" || node.arguments.length !== 2) return false;
  const { receiver } = reading;
  const isCopy = (each: AnyNode): boolean =>
    !("params" in each) && !!receiver && each !== receiver && contains(each, receiver.start);
  const isLimit = (each: AnyNode): boolean => {
    const { number = 0 } = reading.valueOf(each);
    // One that equals the size is a counter.
    return number > size + 1 && canHold(number, size);
  };
  const isUpdatersResult =
    (parent?.type === "ArrowFunctionExpression" || parent?.type === "ReturnStatement") &&
    !!receiver &&
    reading.isParameter(receiver);
  const isUsed =
    isUpdatersResult || /^(?:AssignmentExpression|Property|CallExpression)$/.test(parent?.type ?? "");
  return isUsed && node.arguments.some(isCopy) && node.arguments.some(isLimit);
};

/** `chart` for `chart.data.labels.shift()`, and `this.log` for `this.log.children().length` */
function subjectOf(node: AnyNode): string | undefined {
  if (node.type === "CallExpression") return subjectOf(node.callee);
  return node.type === "MemberExpression" && node.object.type !== "ThisExpression"
    ? subjectOf(node.object)
    : pathOf(node);
}

/**
 * `log.append(row); if (log.children().length > 100) log.children().first().remove()`: the object that is added to is
 * also cut, by a size that may be the holder's. What still grows beside a window that is full leaks.
 */
const slidingWindow: Sign = (visit, reading, size) => {
  const { node } = visit;
  if (node.type !== "BinaryExpression" || !/^[<>]=?$/.test(node.operator)) return false;
  const [measured, other] = /^(?:length|size)$/.test(memberName(node.left) ?? "")
    ? [node.left, node.right]
    : [node.right, node.left];
  const { number, sizeOf } = reading.valueOf(measured);
  const mayFollow = number === undefined && (sizeOf === undefined || !reading.receiver);
  const subject =
    memberName(measured) &&
    mayFollow &&
    canHold(reading.valueOf(other).number ?? 0, size) &&
    subjectOf(measured);
  const guarded = subject && guardedBy(visit);
  const isCallOn = (each: AnyNode): boolean => !!asMethodCall(each) && subjectOf(each) === subject;
  return (
    guarded &&
    reading.visits.some((each) => reading.addsWithin(each.node) && isCallOn(each.node)) &&
    reading
      .within(guarded)
      .some((each) => isCallOn(each.node) && REMOVING_METHODS.has(asMethodCall(each.node)?.method ?? ""))
  );
};

const SIGNS = [chosenCut, cutByExcess, cutByHelper, slidingWindow];

/** Whether the code that fills a holder, now of this size, may leave its oldest entries behind. */
export function cutsAtUnreadLimit(code: HolderCode, holder: number, size: number): boolean {
  return code.adders.some(({ index }) => {
    const reading = new FunctionReading(code, index, holder);
    return reading.visits.some((visit) => SIGNS.some((sign) => sign(visit, reading, size)));
  });
}
