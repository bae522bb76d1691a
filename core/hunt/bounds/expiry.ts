import type { AnyNode } from "acorn";
import type { ResourceKind } from "../../protocol/resources.ts";
import type { HolderCode } from "../deep-protocol.ts";
import { asMethodCall, FunctionReading, pathOf } from "./function-reading.ts";
import { releases } from "./releases.ts";
import { holdersEmptiedIn } from "./removals.ts";

export interface Timer {
  delay: number;
  /** There are more of them with each cycle, as when each entry has its own. */
  multiplies: boolean;
  /** It repeats, and has had its turn while the holder grew. Whatever it seems to clear, it did not. */
  hasFired?: boolean;
}

export interface Expiry {
  /** The id of the timers' site. */
  timers: number;
  afterMs: number;
  /** Their callback. */
  ticket: number;
}

function readingsFrom(reading: FunctionReading): FunctionReading[] {
  return [reading, ...reading.callees().flatMap(readingsFrom)];
}

function calls(
  readings: readonly FunctionReading[],
  test: (method: string, receiver: string | undefined) => boolean,
): boolean {
  return readings.some(({ visits }) =>
    visits.some(({ node }) => {
      const call = asMethodCall(node);
      return call && test(call.method, pathOf(call.receiver));
    }),
  );
}

/** `while (list.length)` or `while (list.length > 0)`, with no other way out. */
function runsUntilEmpty(loop: AnyNode, reading: FunctionReading, holder: number): boolean {
  const test = loop.type === "WhileStatement" || loop.type === "ForStatement" ? loop.test : undefined;
  const isAboveZero = test?.type === "BinaryExpression" && reading.valueOf(test.right).number === 0;
  return (
    reading.valueOf(isAboveZero ? test.left : (test ?? undefined)).sizeOf === holder &&
    !reading
      .within(loop)
      .some(({ node }) => node.type === "BreakStatement" || node.type === "ReturnStatement")
  );
}

/** `list.clear()`, `list.splice(0)`, `list = []`, `list.length = 0`, or a loop that takes entries until none is left. */
function clears(reading: FunctionReading, holder: number): boolean {
  return reading.visits.some(({ node, parents }) => {
    const call = asMethodCall(node);
    if (call) {
      if (reading.valueOf(call.receiver).holder !== holder) return false;
      if (call.method === "shift" || call.method === "pop")
        return parents.some((parent) => runsUntilEmpty(parent, reading, holder));
      const [start, count] = call.args.map((each) => reading.valueOf(each));
      const takesAll = start?.number === 0 && (!count || count.sizeOf === holder);
      return call.method === "clear" || (call.method === "splice" && takesAll);
    }
    if (node.type !== "AssignmentExpression") return false;
    const [left, { right }] = [reading.valueOf(node.left), node];
    const isEmpty =
      (right.type === "ArrayExpression" && right.elements.length === 0) ||
      (right.type === "ObjectExpression" && right.properties.length === 0);
    return left.holder === holder ? isEmpty : left.sizeOf === holder && reading.valueOf(right).number === 0;
  });
}

/** The age at which a sweep drops an entry, where it compares one with a number. */
function ageLimitIn(readings: readonly FunctionReading[]): number {
  const limits = readings.flatMap((reading) =>
    reading.visits.flatMap(({ node }) =>
      node.type === "BinaryExpression" ? (reading.valueOf(node.right).number ?? []) : [],
    ),
  );
  return Math.max(0, ...limits);
}

/**
 * A pending timer that will remove a holder's entries: one for each entry, or a sweep that goes by the clock or
 * clears them all. A sweep that waits for something else may wait for ever.
 */
export function findExpiry(
  code: HolderCode,
  holder: { index: number; replaced: boolean; resource?: ResourceKind | undefined },
  timerOf: (site: number) => Timer | undefined,
): Expiry | undefined {
  for (const { index, site } of code.timers) {
    const timer = timerOf(site);
    if (!timer) continue;
    const reading = new FunctionReading(code, index, holder.index);
    const readings = readingsFrom(reading);
    const ticket = code.functions[index]?.ticket ?? 0;
    const removes = holder.resource
      ? readings.some((each) => releases(each, holder.index, holder.resource as ResourceKind))
      : holdersEmptiedIn(reading.visits, reading).has(holder.index);
    // State that is replaced is handed to an updater, whose parameter cannot be looked up.
    const filters = holder.replaced && calls(readings, (method) => method === "filter");
    const willClear = removes && !timer.hasFired && readings.some((each) => clears(each, holder.index));
    if (timer.multiplies ? removes || filters : willClear)
      return { timers: site, afterMs: timer.delay, ticket };
    if (
      removes &&
      calls(
        readings,
        (method, receiver) => method === "now" && (receiver === "Date" || receiver === "performance"),
      )
    ) {
      return { timers: site, afterMs: Math.max(timer.delay, ageLimitIn(readings)), ticket };
    }
  }
  return undefined;
}
