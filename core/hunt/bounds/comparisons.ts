import type { AnyNode, BinaryExpression } from "acorn";
import { asMethodCall, isLoop, memberName, pathOf, type Visit } from "../../sources/syntax/function-nodes.ts";
import { clears } from "./clearing.ts";
import { alwaysExits } from "./conditions.ts";
import type { FunctionReading } from "./function-reading.ts";
import type { Filling, Rule } from "./limit-rule.ts";
import { holdersEmptiedIn, removalsIn } from "./removals.ts";
import type { Value } from "./values.ts";

/* Limits that code enforces by comparing a holder's size with a number. */

function isComparison(node: AnyNode): node is BinaryExpression {
  return node.type === "BinaryExpression" && /^(?:[<>]=?|[=!]==?)$/.test(node.operator);
}

/** The code that a test decides on. After an early exit, that is also the rest of the function. */
export function guardedBy({ node, parents }: Visit): { start: number; end: number } | undefined {
  let test = node;
  let guarded: AnyNode | undefined;
  for (const parent of parents) {
    if ("test" in parent && parent.test === test) {
      const exits = parent.type === "IfStatement" && [parent.consequent, parent.alternate].some(alwaysExits);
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
  // `size + 1 > limit` only counts the entry that is about to be added.
  if (size.sizeOf === holder.index)
    return { limit: limit.number - Math.min(0, size.offset ?? 0), isCounter: false };
  const counts = size.isNamed && Math.abs((size.number as number) - holder.size) <= (holder.isList ? 2 : 0);
  return counts && limit.number > (size.number as number)
    ? { limit: limit.number, isCounter: true }
    : undefined;
}

export function comparedLimit(
  node: AnyNode,
  reading: FunctionReading,
  holder: Filling,
): ReturnType<typeof limitBetween> {
  if (!isComparison(node)) return undefined;
  const [left, right] = [reading.valueOf(node.left), reading.valueOf(node.right)];
  return limitBetween(left, right, holder) ?? limitBetween(right, left, holder);
}

/** A comparison, or what stands for one: `isFull`, `this.isFull` or `this.isFull()`. */
function testedLimit(
  visit: Visit,
  reading: FunctionReading,
  holder: Filling,
): ReturnType<typeof limitBetween> {
  const [callee] = reading.callees([visit]);
  if (!callee) return comparedLimit(reading.definitionOf(visit.node) ?? visit.node, reading, holder);
  return callee.visits
    .filter(
      ({ parents: [parent] }) =>
        parent?.type === "ReturnStatement" || parent?.type === "ArrowFunctionExpression",
    )
    .map(({ node }) => comparedLimit(node, callee, holder))
    .find(Boolean);
}

/** `if (list.length > 100) list.shift()`, or `if (list.length < 100) list.push(x)` */
export const comparison: Rule = (visit, reading, holder) => {
  const guarded = guardedBy(visit);
  const found = guarded && testedLimit(visit, reading, holder);
  if (!found || !guarded) return undefined;
  const visits = reading.within(guarded);
  const all = removalsIn(visits, reading);
  const removals = all.filter((removal) => removal.holder === holder.index);
  const unlinks =
    holder.isList &&
    visits.some((each) => each.node.type === "AssignmentExpression" || each.node.type === "CallExpression");
  const stopsAdding = !found.isCounter && reading.addsWithin(guarded);
  // The entries are then moved up by hand, over the last one.
  const holdsSizeBack = visits.some(
    ({ node, parents }) =>
      node.type === "UpdateExpression" &&
      node.operator === "--" &&
      !parents.some((each) => isLoop(each) && each.start >= guarded.start) &&
      reading.valueOf(node).sizeOf === holder.index,
  );
  const limit = { limit: found.limit, alsoTrims: all.map((removal) => removal.holder) };
  if (unlinks || stopsAdding || holdsSizeBack) return limit;
  return removals.length > 0 ? { ...limit, removals } : undefined;
};

/** `if (batch.length % 100 === 0) send(batch.splice(0))`. A sweep at such times may take nothing. */
export const fullBatch: Rule = (visit, reading, holder) => {
  const { node } = visit;
  if (!isComparison(node) || !node.operator.startsWith("=")) return undefined;
  const [rest, zero] = node.left.type === "Literal" ? [node.right, node.left] : [node.left, node.right];
  if (rest.type !== "BinaryExpression" || rest.operator !== "%" || reading.valueOf(zero).number !== 0)
    return undefined;
  const limit = reading.valueOf(rest.right).number;
  const guarded = reading.valueOf(rest.left).sizeOf === holder.index && guardedBy(visit);
  if (!guarded || limit === undefined) return undefined;
  const visits = reading.within(guarded);
  const callees = reading.callees(visits).flatMap((callee) => callee.withCallees());
  return clears(reading, holder.index, visits) || callees.some((callee) => clears(callee, holder.index))
    ? { limit, alsoTrims: [] }
    : undefined;
};

/** `bytes += tile.byteLength; while (bytes > MAX_BYTES) evict()`. The limit is for entries as heavy as today's. */
export const totalWeight: Rule = (visit, reading, holder) => {
  const { node } = visit;
  if (!isComparison(node)) return undefined;
  const isSum = (side: AnyNode): boolean =>
    pathOf(side) !== undefined &&
    reading
      .withAdders()
      .some(({ visits }) =>
        visits.some(
          ({ node: each }) =>
            each.type === "AssignmentExpression" &&
            each.operator === "+=" &&
            pathOf(each.left) === pathOf(side),
        ),
      );
  const [left = 0, right = 0] = [node.left, node.right].map((side) => reading.valueOf(side).number);
  const [total, most] = [Math.min(left, right), Math.max(left, right)];
  const guarded = total > 0 && guardedBy(visit);
  const emptied = guarded ? holdersEmptiedIn(reading.within(guarded), reading) : undefined;
  if (!emptied?.has(holder.index) || !isSum(left < right ? node.left : node.right)) return undefined;
  return { limit: Math.floor((holder.size * most) / total), alsoTrims: [...emptied] };
};

/**
 * `adapter.addOne(state, x); if (state.ids.length > 100) adapter.removeOne(state, oldest)`. A reducer's state is
 * gone by the time that it is read, so it is known as what the adding call is given.
 */
export const delegation: Rule = (visit, reading, holder) => {
  const { node } = visit;
  if (!holder.isCopied || !isComparison(node)) return undefined;
  const adding = reading.visits
    .flatMap((each) => (reading.addsWithin(each.node) && asMethodCall(each.node)) || [])
    .at(0);
  const state = adding?.args[0] && pathOf(adding.args[0]);
  const [size, other] =
    memberName(node.left) === "length" ? [node.left, node.right] : [node.right, node.left];
  const limit = reading.valueOf(other).number;
  const guarded =
    state && memberName(size) === "length" && pathOf(size)?.startsWith(`${state}.`) && guardedBy(visit);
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
export const ownMethods: Rule = (visit, reading, holder) => {
  const { node } = visit;
  if (!isComparison(node)) return undefined;
  const calls = (each: AnyNode, method: RegExp): boolean =>
    each.type === "CallExpression" && method.test(pathOf(each.callee) ?? "");
  const [size, other] =
    node.left.type === "CallExpression" ? [node.left, node.right] : [node.right, node.left];
  const limit = reading.valueOf(other).number;
  const guarded = calls(size, /^this\.(?:size|length|count)$/) && guardedBy(visit);
  if (!guarded || limit === undefined) return undefined;
  const hasHolder = reading.visits.some(
    (each) => pathOf(each.node)?.startsWith("this.") && reading.valueOf(each.node).holder === holder.index,
  );
  const removes = reading
    .within(guarded)
    .some((each) => calls(each.node, /^this\.(?:shift|pop|dequeue|evict)$/));
  return hasHolder && removes ? { limit, alsoTrims: [] } : undefined;
};
