import type { AnyNode } from "acorn";
import type { ResourceKind } from "../../protocol/resources.ts";
import type { HolderCode } from "../deep-protocol.ts";
import { LONGEST_PASSING_MS } from "../limits.ts";
import { clears, findSweepByClock, isClockCall, readsClock } from "./clearing.ts";
import { removesNothing } from "./flaws.ts";
import { FunctionReading } from "./function-reading.ts";
import { reachesRemoval } from "./in-use.ts";
import type { Holder } from "./limit-rule.ts";
import { releases } from "./releases.ts";
import { holdersEmptiedIn, removalsIn } from "./removals.ts";
import { shortensCopyOf } from "./updaters.ts";

export interface Timer {
  delay: number;
  /** There are more of them with each cycle, as when each entry has its own. */
  multiplies: boolean;
  repeats?: boolean;
  /** It repeats, and has had its turn while the holder grew. Whatever it seems to clear, it did not. */
  hasFired?: boolean;
}

export interface Expiry {
  /** The id of the timers' site, unless the code that adds does the sweeping. */
  timers?: number;
  afterMs: number;
  /** The function that removes, and its text from the sweep on. */
  ticket: number;
  text?: string;
  /** Each entry's timer would remove it, but for the users that it still has. That is no bound. */
  sparesEntries?: boolean;
}

/** A timer for an entry's deadline is set a moment after that was worked out. */
const LIFETIME_TOLERANCE = 0.05;

function has(readings: readonly FunctionReading[], test: (node: AnyNode) => boolean): boolean {
  return readings.some(({ visits }) => visits.some(({ node }) => test(node)));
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

/** `now - addedAt > maxAge`, where that age is `Infinity`. */
function neverExpires(readings: readonly FunctionReading[]): boolean {
  const isAge = (node: AnyNode, reading: FunctionReading): boolean => {
    const value = reading.definitionOf(node) ?? node;
    return value.type === "BinaryExpression" && value.operator === "-" && readsClock(value.left, reading);
  };
  return readings.some((reading) =>
    reading.visits.some(
      ({ node }) =>
        node.type === "BinaryExpression" &&
        reading.valueOf(node.right).isInfinite &&
        isAge(node.left, reading),
    ),
  );
}

/** `maxAge`, where the code that adds stamps each entry with `Date.now() + maxAge`. */
function lifetimeIn(code: HolderCode, holder: number): number {
  const lifetimes = code.adders.flatMap(({ index }) => {
    const reading = new FunctionReading(code, index, holder);
    return reading.visits.flatMap(({ node }) =>
      node.type === "BinaryExpression" && node.operator === "+" && isClockCall(node.left)
        ? (reading.valueOf(node.right).number ?? [])
        : [],
    );
  });
  return Math.max(0, ...lifetimes);
}

/**
 * A pending timer that will remove a holder's entries: one for each entry or for the next that is due, or a sweep
 * that goes by the clock or clears them all. A sweep that waits for something else may wait for ever.
 */
export function findExpiry(
  code: HolderCode,
  holder: Holder & { resource?: ResourceKind | undefined },
  timerOf: (site: number) => Timer | undefined,
): Expiry | undefined {
  const [adder] = holder.isCopied ? code.adders : [];
  const copier = adder && new FunctionReading(code, adder.index, holder.index);
  for (const { index, site } of code.timers) {
    const timer = timerOf(site);
    if (!timer) continue;
    const reading = new FunctionReading(code, index, holder.index);
    const readings = reading.withCallees();
    const ticket = code.functions[index]?.ticket ?? 0;
    const removes = holder.resource
      ? readings.some((each) => releases(each, holder.index, holder.resource as ResourceKind))
      : removalsIn(reading.visits, reading).some(
          (each) => each.holder === holder.index && !removesNothing(each, holder),
        );
    const shortens = !!copier && shortensCopyOf(copier, readings);
    const willClear = removes && !timer.hasFired && readings.some((each) => clears(each, holder.index));
    if (timer.multiplies && removes && !holder.resource && !reachesRemoval(reading, holder.index))
      return { timers: site, afterMs: timer.delay, ticket, sparesEntries: true };
    if (timer.multiplies ? removes || shortens : willClear)
      return { timers: site, afterMs: timer.delay, ticket };
    if ((removes || shortens) && has(readings, isClockCall) && !neverExpires(readings))
      return { timers: site, afterMs: Math.max(timer.delay, ageLimitIn(readings)), ticket };
    const lifetime = removes && !timer.hasFired ? lifetimeIn(code, holder.index) : 0;
    if (Math.abs(timer.delay - lifetime) < lifetime * LIFETIME_TOLERANCE)
      return { timers: site, afterMs: lifetime, ticket };
  }
  return undefined;
}

/**
 * A timer that takes out entries on a condition which only a run can try, and how long that needs. It has yet to
 * run, or can stop itself and so may be counting down.
 */
export function findPendingSweep(
  code: HolderCode,
  holder: number,
  timerOf: (site: number) => Timer | undefined,
): { site: number; withinMs: number } | undefined {
  for (const { index, site } of code.timers) {
    const timer = timerOf(site);
    const reading = new FunctionReading(code, index, holder);
    if (!timer || !holdersEmptiedIn(reading.visits, reading).has(holder)) continue;
    if (timer.repeats && reading.withCallees().some((each) => releases(each, holder, "interval")))
      return { site, withinMs: Math.max(timer.delay, LONGEST_PASSING_MS) };
    if (!timer.hasFired) return { site, withinMs: timer.delay };
  }
  return undefined;
}

/** The code that adds also drops what is too old, as a rate limiter does. An age that was passed in the hunt is none. */
export function findExpiryOnAdding(code: HolderCode, holder: number, measuredMs: number): Expiry | undefined {
  for (const { index } of code.adders) {
    // A caller may also use another cache, whose age is not this one's.
    const readings = new FunctionReading(code, index, holder)
      .withCallees()
      .filter((reading) => reading.visits.some(({ node }) => reading.valueOf(node).holder === holder));
    const afterMs = ageLimitIn(readings);
    for (const reading of afterMs > measuredMs ? readings : []) {
      const sweep = findSweepByClock(reading, holder);
      if (sweep) return { afterMs, ...reading.locate(sweep) };
    }
  }
  return undefined;
}
