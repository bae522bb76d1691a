import type { AnyNode } from "acorn";
import {
  asMethodCall,
  contains,
  memberName,
  pathOf,
  type Visit,
} from "../../sources/syntax/function-nodes.ts";
import type { HolderCode } from "../deep-protocol.ts";
import { FunctionReading, type Value } from "./function-reading.ts";
import { holdersEmptiedIn } from "./removals.ts";

/** A holder as it is at the end of the hunt. A linked list has no size of its own, so it is counted beside it. */
export interface Filling {
  index: number;
  size: number;
  isList: boolean;
  /** It is replaced by larger copies, as a reducer's state is. */
  isCopied: boolean;
}

export interface SizeLimit {
  limit: number;
  /** The function that enforces it, and its text from there on. */
  ticket: number;
  text: string;
  /** Other holders that are trimmed with it. */
  alsoTrims: number[];
}

type Found = Pick<SizeLimit, "limit" | "alsoTrims">;
type Rule = (visit: Visit, reading: FunctionReading, holder: Filling) => Found | undefined;

/** Nothing would survive a larger one. */
const LARGEST_LIMIT = 50_000_000;
const COMPARISON = /^(?:[<>]=?|[=!]==?)$/;

/** The code that a test decides on. After an early exit, that is also the rest of the function. */
function guardedBy(
  { node, parents }: Visit,
  reading: FunctionReading,
): { start: number; end: number } | undefined {
  let test = node;
  let guarded: AnyNode | undefined;
  for (const parent of parents) {
    if ("test" in parent && parent.test === test) {
      const exits =
        parent.type === "IfStatement" &&
        reading.within(parent).some((each) => /^(?:Return|Throw|Break)Statement$/.test(each.node.type));
      const scope = exits && parents.find((each) => "params" in each);
      return { start: node.end, end: (scope || parent).end };
    }
    if (parent.type === "LogicalExpression") guarded = parent;
    else if (
      parent.type !== "UnaryExpression" &&
      !(parent.type === "SequenceExpression" && parent.end === test.end)
    )
      break;
    test = parent;
  }
  return guarded && { start: node.end, end: guarded.end };
}

function limitBetween(
  size: Value,
  limit: Value,
  holder: Filling,
): { limit: number; isCounter: boolean } | undefined {
  if (limit.number === undefined) return undefined;
  if (size.sizeOf === holder.index) return { limit: limit.number - (size.offset ?? 0), isCounter: false };
  const counts = size.isNamed && Math.abs((size.number as number) - holder.size) <= (holder.isList ? 2 : 0);
  return counts && limit.number > (size.number as number)
    ? { limit: limit.number, isCounter: true }
    : undefined;
}

/** `if (list.length > 100) list.shift()`, or `if (list.length < 100) list.push(x)` */
const comparison: Rule = (visit, reading, holder) => {
  const { node } = visit;
  if (node.type !== "BinaryExpression" || !COMPARISON.test(node.operator)) return undefined;
  const [left, right] = [reading.valueOf(node.left), reading.valueOf(node.right)];
  const found = limitBetween(left, right, holder) ?? limitBetween(right, left, holder);
  const guarded = found && guardedBy(visit, reading);
  if (!found || !guarded) return undefined;
  const visits = reading.within(guarded);
  const emptied = holdersEmptiedIn(visits, reading);
  const unlinks =
    holder.isList &&
    visits.some((each) => each.node.type === "AssignmentExpression" || each.node.type === "CallExpression");
  const stopsAdding = !found.isCounter && contains(guarded, reading.addsAt ?? -1);
  return emptied.has(holder.index) || unlinks || stopsAdding
    ? { limit: found.limit, alsoTrims: [...emptied] }
    : undefined;
};

/** How many entries are left by a cut at `start`: `-100`, or `list.length - 100`. */
function keptAfter({ number, sizeOf, offset = 0 }: Value, holder: Filling): number | undefined {
  if (sizeOf === holder.index) return -offset;
  return number === undefined ? undefined : -number;
}

/** `list = [...list, x].slice(-100)`. A slice that is only shown, and not stored, bounds nothing. */
const slice: Rule = ({ node, parents }, reading, holder) => {
  const call = asMethodCall(node);
  if (call?.method !== "slice") return undefined;
  const [parent, grandparent] = parents.slice(parents[0]?.type === "ConditionalExpression" ? 1 : 0);
  const copy = parent?.type === "SpreadElement" ? (grandparent ?? node) : node;
  const isStored =
    parent?.type === "AssignmentExpression" &&
    [parent.left, call.receiver].every((each) => reading.valueOf(each).holder === holder.index);
  if (!isStored && !contains(copy, reading.addsAt ?? -1)) return undefined;
  const [start, end] = call.args.map((each) => reading.valueOf(each));
  const limit = start?.number === 0 ? end?.number : start && keptAfter(start, holder);
  return limit === undefined ? undefined : { limit, alsoTrims: [] };
};

/** `list.splice(100)` and `list.splice(0, list.length - 100)` */
const splice: Rule = ({ node }, reading, holder) => {
  const call = asMethodCall(node);
  if (call?.method !== "splice" || reading.valueOf(call.receiver).holder !== holder.index) return undefined;
  const [start, count] = call.args.map((each) => reading.valueOf(each));
  const cutsHead = count?.sizeOf === holder.index && start?.number === 0;
  const cutsTail = !count || count.sizeOf === holder.index;
  const limit = cutsHead ? keptAfter(count, holder) : cutsTail ? start?.number : undefined;
  return limit === undefined || call.args.length > 2 ? undefined : { limit, alsoTrims: [] };
};

/** `list.length = Math.min(list.length, 100)` */
const truncation: Rule = ({ node }, reading, holder) => {
  if (node.type !== "AssignmentExpression" || memberName(node.left) !== "length") return undefined;
  const call = reading.valueOf(node.left).sizeOf === holder.index ? asMethodCall(node.right) : undefined;
  const limit =
    call?.method === "min" ? call.args.map((each) => reading.valueOf(each).number).find(Boolean) : undefined;
  return limit === undefined ? undefined : { limit, alsoTrims: [] };
};

/** `ring[next++ % 100] = x`, also where the remainder is taken when `next` is advanced. */
const remainder: Rule = ({ node }, reading, holder) => {
  const call = asMethodCall(node);
  const target =
    node.type === "AssignmentExpression" && node.left.type === "MemberExpression" && node.left.computed
      ? node.left
      : undefined;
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

/**
 * `adapter.addOne(state, x); if (state.ids.length > 100) adapter.removeOne(state, oldest)`. A reducer's state is
 * gone by the time that it is read, so it is known as what the adding call is given.
 */
const delegation: Rule = (visit, reading, holder) => {
  const { node } = visit;
  if (!holder.isCopied || node.type !== "BinaryExpression" || !COMPARISON.test(node.operator))
    return undefined;
  const adding = reading.visits
    .flatMap((each) => (contains(each.node, reading.addsAt ?? -1) && asMethodCall(each.node)) || [])
    .at(0);
  const state = adding?.args[0] && pathOf(adding.args[0]);
  const [size, other] =
    memberName(node.left) === "length" ? [node.left, node.right] : [node.right, node.left];
  const limit = reading.valueOf(other).number;
  const guarded =
    state &&
    memberName(size) === "length" &&
    pathOf(size)?.startsWith(`${state}.`) &&
    guardedBy(visit, reading);
  if (!adding || !guarded || limit === undefined) return undefined;
  const removes = reading.within(guarded).some((each) => {
    const { receiver, method = "", args } = asMethodCall(each.node) ?? {};
    const isAlike =
      receiver && pathOf(receiver) === pathOf(adding.receiver) && args?.[0] && pathOf(args[0]) === state;
    return isAlike && /^(?:remove|delete)/.test(method);
  });
  return removes ? { limit, alsoTrims: [] } : undefined;
};

/** `if (this.size() > this.max) this.shift()`, in a method of the object that has the holder. */
const ownMethods: Rule = (visit, reading, holder) => {
  const { node } = visit;
  if (node.type !== "BinaryExpression" || !COMPARISON.test(node.operator)) return undefined;
  const calls = (each: AnyNode, method: RegExp): boolean =>
    each.type === "CallExpression" && method.test(pathOf(each.callee) ?? "");
  const [size, other] =
    node.left.type === "CallExpression" ? [node.left, node.right] : [node.right, node.left];
  const limit = reading.valueOf(other).number;
  const guarded = calls(size, /^this\.(?:size|length|count)$/) && guardedBy(visit, reading);
  if (!guarded || limit === undefined) return undefined;
  const hasHolder = reading.visits.some(
    (each) => pathOf(each.node)?.startsWith("this.") && reading.valueOf(each.node).holder === holder.index,
  );
  const removes = reading
    .within(guarded)
    .some((each) => calls(each.node, /^this\.(?:shift|pop|dequeue|evict)$/));
  return hasHolder && removes ? { limit, alsoTrims: [] } : undefined;
};

const RULES = [comparison, delegation, ownMethods, slice, splice, truncation, remainder];

function limitIn(reading: FunctionReading, holder: Filling): SizeLimit | undefined {
  for (const visit of reading.visits) {
    for (const rule of RULES) {
      const found = rule(visit, reading, holder);
      // One that the holder has already passed does not work.
      if (found && found.limit + 1 >= holder.size && found.limit > 1 && found.limit <= LARGEST_LIMIT) {
        return { ...found, ...reading.locate(visit.node) };
      }
    }
  }
  for (const callee of reading.callees()) {
    const found = limitIn(callee, holder);
    if (found) return found;
  }
  return undefined;
}

/** The limit that the code which fills a holder keeps it to. A mere way to remove entries is none. */
export function findSizeLimit(code: HolderCode, holder: Filling): SizeLimit | undefined {
  for (const { index } of code.adders) {
    const found = limitIn(new FunctionReading(code, index, holder.index), holder);
    if (found) return found;
  }
  return undefined;
}
