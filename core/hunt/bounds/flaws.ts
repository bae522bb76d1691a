import type { AnyNode } from "acorn";
import { asMethodCall, isLoop, memberName, pathOf, type Visit } from "../../sources/syntax/function-nodes.ts";
import { isPlainLoop, skippedAround, type Truth } from "./conditions.ts";
import type { FunctionReading } from "./function-reading.ts";
import type { Filling, Holder } from "./limit-rule.ts";
import type { Removal } from "./removals.ts";

/* Mistakes by which a limit is there in the code, and holds nothing back. Each is told as a sentence. */

const MEASURES: Partial<Record<Filling["shape"], { noun: string; size: string }>> = {
  Array: { noun: "an array", size: "length" },
  Map: { noun: "a Map", size: "size" },
  Set: { noun: "a Set", size: "size" },
  Object: { noun: "a plain object", size: "Object.keys(…).length" },
};

function isCollection({ shape }: Holder): boolean {
  return shape === "Map" || shape === "Set";
}

function lastNameOf(node: AnyNode | undefined): string | undefined {
  return node && pathOf(node)?.split(".").at(-1);
}

/** One that the code around the holder sets is a state, such as `isFull`, and may change with the next entry. */
function settingOf(node: AnyNode, reading: FunctionReading): Truth {
  const { isTruthy } = reading.factOf(node) ?? {};
  return isTruthy === undefined || reading.isWritten(node) ? undefined : isTruthy;
}

/** A condition that would skip the adding too was different while the action ran. */
function switchedOff(visit: Visit, reading: FunctionReading): string | undefined {
  const known = (node: AnyNode): Truth => settingOf(node, reading);
  const skipped = skippedAround(visit, known).find((span) => !reading.addsWithin(span));
  const setting = skipped && reading.within(skipped.test).find(({ node }) => known(node) !== undefined);
  if (setting)
    return `it is skipped while \`${lastNameOf(setting.node)}\` is ${known(setting.node) ? "on" : "off"}`;
  const { caller } = reading;
  const flaws = caller?.calls.map((call) => switchedOff(call, caller.reading)) ?? [];
  return flaws.every(Boolean) ? flaws[0] : undefined;
}

/** `map.length > 100`, `list.size > 100` or `Object.keys(map).length > 100` */
function wrongMeasure({ node }: Visit, reading: FunctionReading, holder: Filling): string | undefined {
  const measure = MEASURES[holder.shape];
  if (!measure || node.type !== "BinaryExpression") return undefined;
  const isHolder = (each: AnyNode | undefined): boolean => reading.factOf(each)?.growth === holder.index;
  const isWrong = (side: AnyNode): boolean => {
    const size = reading.definitionOf(side) ?? side;
    if (size.type !== "MemberExpression" || !/^(?:length|size)$/.test(memberName(size) ?? "")) return false;
    const listing = asMethodCall(reading.definitionOf(size.object) ?? size.object);
    if (listing)
      return isCollection(holder) && pathOf(listing.receiver) === "Object" && isHolder(listing.args[0]);
    const { number, getter } = reading.factOf(size) ?? {};
    return isHolder(size.object) && memberName(size) !== measure.size && (number ?? getter) === undefined;
  };
  return [node.left, node.right].some(isWrong)
    ? `the size of ${measure.noun} is \`${measure.size}\``
    : undefined;
}

/** `keys().next()`, `keys()[0]`, or the first of `entries()` or of a Map's `values()` */
function isNoKey(key: AnyNode, reading: FunctionReading, holder: Holder): boolean {
  const defined = (node: AnyNode): AnyNode => reading.definitionOf(node) ?? node;
  const iteratorOf = (node: AnyNode): string => {
    const call = asMethodCall(defined(node));
    // A reactive Set may be kept in a Map.
    if (!call || reading.factOf(call.receiver)?.isFacade) return "";
    return reading.valueOf(call.receiver).holder === holder.index ? call.method : "";
  };
  const steppedBy = (node: AnyNode): string => {
    const call = asMethodCall(defined(node));
    return call?.method === "next" ? iteratorOf(call.receiver) : "";
  };
  const given = defined(key);
  if (given.type !== "MemberExpression") return steppedBy(given) !== "";
  if (given.computed) return /^(?:keys|values|entries)$/.test(iteratorOf(given.object));
  const iterator = memberName(given) === "value" ? steppedBy(given.object) : "";
  return iterator === "entries" || (iterator === "values" && holder.shape === "Map");
}

/** `list = list.slice(-100)` for a parameter, or `keys.shift()` for a listing, where that variable goes nowhere after. */
function cutsOnlyVariable({ node, parents }: Visit, reading: FunctionReading): boolean {
  const isAssigned = node.type === "AssignmentExpression";
  const variable = isAssigned ? node.left : asMethodCall(node)?.receiver;
  if (!variable) return false;
  const definition = reading.definitionOf(variable);
  const isListing =
    definition?.type === "ArrayExpression" ||
    (definition?.type === "CallExpression" && !!pathOf(definition.callee)?.startsWith("Object."));
  const statement = parents.find(({ type }) => !/^(?:Logical|Sequence)Expression$/.test(type));
  const isDropped = isAssigned
    ? (definition || reading.isParameter(variable)) && statement?.type === "ExpressionStatement"
    : isListing;
  return (
    !!isDropped &&
    !reading.visits.some((later) => later.node.start >= node.end && pathOf(later.node) === pathOf(variable))
  );
}

export function removesNothing({ visit, reading }: Removal, holder: Holder): string | undefined {
  const { node } = visit;
  if (!holder.isCopied && cutsOnlyVariable(visit, reading))
    return "it shortens a local copy, which is then dropped";
  if (node.type === "UnaryExpression" && node.argument.type === "MemberExpression") {
    if (isCollection(holder)) return "the `delete` operator removes no entry, unlike the `delete` method";
    const isOneSlot = holder.shape === "Array" && node.argument.property.type === "Literal";
    return isOneSlot ? "`delete` empties the same slot each time, unlike `shift()`" : undefined;
  }
  const { method, args: [first, second] = [] } = asMethodCall(node) ?? {};
  if (method === "delete" && first && isCollection(holder) && isNoKey(first, reading, holder))
    return "what it deletes is no key. The oldest is `keys().next().value`";
  const count = method === "splice" && second && (reading.definitionOf(second) ?? second);
  const isBackwards =
    !!count &&
    count.type === "BinaryExpression" &&
    count.operator === "-" &&
    reading.valueOf(count.left).number !== undefined &&
    reading.valueOf(count.right).sizeOf === holder.index;
  return isBackwards ? "it splices the limit less the size, which is below zero" : undefined;
}

/** A loop with a condition may be a search, which adds one entry at most. */
function addsSeveral(reading: FunctionReading): boolean {
  return reading.visits.some(({ node }) => {
    if (!reading.addsWithin(node)) return false;
    const call = asMethodCall(node);
    const isAdding = call && call.receiver === reading.receiver && /^(?:push|unshift)$/.test(call.method);
    return isAdding
      ? call.args.length > 1 || call.args[0]?.type === "SpreadElement"
      : isPlainLoop(node, reading);
  });
}

/** Whether it runs once for several additions, which its own function makes or a caller does. */
function runsOnceForSeveral({ parents }: Visit, reading: FunctionReading): boolean {
  if (parents.some(isLoop)) return false;
  const { caller } = reading;
  const [call, again] = caller?.calls ?? [];
  return addsSeveral(reading) || (!!caller && !!call && !again && runsOnceForSeveral(call, caller.reading));
}

/** `list.push(...batch); if (list.length > 100) list.shift()` */
function fallsBehind([only, other]: readonly Removal[], holder: Filling): string | undefined {
  if (!only || other || holder.perCycle <= 1) return undefined;
  const { visit, reading } = only;
  const { method = "", args = [] } = asMethodCall(visit.node) ?? {};
  const isSingle =
    visit.node.type === "UnaryExpression" ||
    /^(?:shift|pop|delete)$/.test(method) ||
    (method === "splice" && args[1]?.type === "Literal" && args[1].value === 1);
  return isSingle && runsOnceForSeveral(visit, reading)
    ? "it removes one entry after adding several. Remove in a loop"
    : undefined;
}

/** Why the limit that was found at this node does not work. `removals` are what it relies on, if anything. */
export function findFlaw(
  visit: Visit,
  reading: FunctionReading,
  holder: Filling,
  removals: readonly Removal[] = [],
): string | undefined {
  const flaws = removals.map((each) => switchedOff(each.visit, each.reading) ?? removesNothing(each, holder));
  return (
    switchedOff(visit, reading) ??
    wrongMeasure(visit, reading, holder) ??
    (flaws.every(Boolean) ? flaws[0] : undefined) ??
    fallsBehind(removals, holder)
  );
}
