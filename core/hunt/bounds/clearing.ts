import type { AnyNode } from "acorn";
import {
  asMethodCall,
  isLoop,
  memberName,
  pathOf,
  type Visit,
  writtenBy,
} from "../../sources/syntax/function-nodes.ts";
import { isPlainLoop } from "./conditions.ts";
import type { FunctionReading } from "./function-reading.ts";
import { emptiedBy } from "./removals.ts";

/* Code that goes through all of a holder's entries, where other code removes one. */

const DEEPEST_VARIABLE = 2;

/** `while (list.length)`, `while (list.length > 0)`, `for (const each of set)` or `set.forEach(…)` */
function visitsAll(loop: AnyNode, reading: FunctionReading, holder: number): boolean {
  const over = loop.type === "ForOfStatement" ? loop.right : asMethodCall(loop)?.receiver;
  if (over) return reading.valueOf(over).holder === holder;
  const test = ("test" in loop && loop.test) || undefined;
  const isAboveZero = test?.type === "BinaryExpression" && reading.valueOf(test.right).number === 0;
  return reading.valueOf(isAboveZero ? test.left : test).sizeOf === holder;
}

/** A removal in a loop that spares no entry. */
function drains({ node, parents }: Visit, reading: FunctionReading, holder: number): boolean {
  const loop = emptiedBy(node, reading) === holder ? parents.find(isLoop) : undefined;
  return !!loop && visitsAll(loop, reading, holder) && isPlainLoop(loop, reading);
}

function isEmpty(value: AnyNode): boolean {
  if (value.type === "NewExpression") return value.arguments.length === 0;
  if (value.type === "ArrayExpression") return value.elements.length === 0;
  return value.type === "ObjectExpression" && value.properties.length === 0;
}

/** `list.clear()`, `list.splice(0)`, `list = []` or `list.length = 0` */
function clearsAtOnce(node: AnyNode, reading: FunctionReading, holder: number): boolean {
  if (node.type === "AssignmentExpression") {
    const left = reading.valueOf(node.left);
    if (left.holder === holder) return isEmpty(node.right);
    return left.sizeOf === holder && reading.valueOf(node.right).number === 0;
  }
  const call = asMethodCall(node);
  if (!call || reading.valueOf(call.receiver).holder !== holder) return false;
  const [start, count] = call.args.map((each) => reading.valueOf(each));
  const takesAll = start?.number === 0 && (!count || count.sizeOf === holder);
  return call.method === "clear" || (call.method === "splice" && takesAll);
}

export function clears(reading: FunctionReading, holder: number, visits = reading.visits): boolean {
  return visits.some((visit) => clearsAtOnce(visit.node, reading, holder) || drains(visit, reading, holder));
}

export function isClockCall(node: AnyNode): boolean {
  if (node.type === "NewExpression") return pathOf(node.callee) === "Date" && node.arguments.length === 0;
  return node.type === "CallExpression" && memberName(node.callee) === "now";
}

/** Itself, or through a variable such as `now`. */
export function readsClock(expression: AnyNode, reading: FunctionReading, depth = 0): boolean {
  return reading.within(expression).some(({ node }) => {
    const definition = depth < DEEPEST_VARIABLE && reading.definitionOf(node);
    return isClockCall(node) || (!!definition && readsClock(definition, reading, depth + 1));
  });
}

/** For `list.splice(0, count)`: the loop over the holder, or the search of it, that sets `count`. */
function searchBefore(removal: AnyNode, reading: FunctionReading, holder: number): AnyNode | undefined {
  const call = asMethodCall(removal);
  const [start, count] = call?.method === "splice" ? call.args : [];
  if (!count || reading.valueOf(start).number !== 0) return undefined;
  const names = reading.within(count).map(({ node }) => pathOf(node));
  const isSearch = (node: AnyNode): boolean =>
    (isLoop(node) || asMethodCall(node)?.method === "findIndex") &&
    reading.within(node).some((each) => reading.valueOf(each.node).holder === holder);
  for (const { node, parents } of reading.visits.filter((each) => each.node.end <= removal.start)) {
    const written = writtenBy(node);
    if (written?.type !== "Identifier" || !names.includes(written.name)) continue;
    const search = [...reading.within(node).map((each) => each.node), ...parents].find(isSearch);
    if (search) return search;
  }
  return undefined;
}

/** Whether a call adds to a holder that this very function has begun afresh. */
function refills(node: AnyNode, reading: FunctionReading): boolean {
  const { receiver } = reading;
  const definition = receiver && asMethodCall(node)?.receiver === receiver && reading.definitionOf(receiver);
  return !!definition && isEmpty(definition);
}

/** The loop that a removal is in or follows, or a loop or `filter` whose result takes the holder's place. */
function sweepAround(
  { node, parents }: Visit,
  reading: FunctionReading,
  holder: number,
): AnyNode | undefined {
  if (refills(node, reading)) return parents.find(isLoop);
  const call = asMethodCall(node);
  if (call?.method !== "filter") {
    if (emptiedBy(node, reading) !== holder) return undefined;
    return parents.find(isLoop) ?? searchBefore(node, reading, holder);
  }
  if (reading.addsWithin(node)) return node;
  const stored = parents.find((parent) => parent.type === "AssignmentExpression")?.left;
  return [call.receiver, stored].every((each) => reading.valueOf(each).holder === holder) ? node : undefined;
}

/** A sweep that compares each entry with the time. To drop only the entry that is asked for leaves the rest for ever. */
export function findSweepByClock(reading: FunctionReading, holder: number): AnyNode | undefined {
  const comparesTime = ({ node }: Visit): boolean =>
    node.type === "BinaryExpression" && /^[<>]=?$/.test(node.operator) && readsClock(node, reading);
  return reading.visits
    .map((visit) => sweepAround(visit, reading, holder))
    .find((sweep) => sweep && reading.within(sweep).some(comparesTime));
}
