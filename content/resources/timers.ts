import { attribution } from "../base/attribution.ts";
import { allowance, Budget } from "../base/budget.ts";
import { dropOldest, List, SafeMap, SafeWeakMap } from "../base/containers.ts";
import { max, min, now } from "../base/intrinsics.ts";
import { referent, weakly } from "../base/weak-refs.ts";
import { codeOf, timerScope, watchCalls } from "./calls.ts";
import { Acquisition, acquire, ledger, type Resource } from "./ledger.ts";

/*
 * A wrapped callback would show in every error's stack, so nothing tells when a timer fires. It is over once
 * it is due, unless the same code sets another just then: that one continues it, and the two are a loop.
 */

export interface Timer extends Acquisition {
  delay: number;
  /** Zero once it is cancelled. */
  due: number;
  /** For an animation frame: the frame in which it was requested. */
  frame: unknown;
  /** How often it was continued promptly, or by its own function. */
  rearms: number;
  /** It was last continued by the very same function, so it waits for that one. */
  isFaithful?: boolean;
  /** A component's or directive's callback started it. */
  isOwned: boolean;
  /** Its `timerCode`, which must outlive a callback that has fired. */
  code: string;
}

export const REARMS_OF_A_LOOP = 3;
/** How late a timer may be continued, and how late once it has been. */
const LATENESS_MS = 100;
const LOOP_LATENESS_MS = 1_200;
const MOST_ALIKE = 2_000;
const MOST_CODES = 500;

const budget = new Budget(2_000, 2);
const byCode = new SafeMap<string, List<Timer>>();
const byCallback = new SafeWeakMap<object, Timer>();

export function delayOf(given: unknown): number {
  return (typeof given === "number" || typeof given === "string") && +given > 0 ? +given : 0;
}

/**
 * A hunt's own work holds timers up, so it waits longer for a frame, and for a timeout's own function.
 * A component must not be blamed for what others set much later.
 */
function latenessOf({ frame, isOwned }: Timer, byOwnFunction?: boolean): number {
  return (byOwnFunction || frame !== undefined) && allowance > 1 && !isOwned ? LOOP_LATENESS_MS : LATENESS_MS;
}

function endOf(timer: Timer, byOwnFunction?: boolean): number {
  return timer.due && timer.due + (timer.rearms ? LOOP_LATENESS_MS : latenessOf(timer, byOwnFunction));
}

export function isRunning(timer: Timer): boolean {
  return now() < endOf(timer);
}

export function cancel(key: number): void {
  const timer = ledger.get(key) as Timer | undefined;
  // Loops often clear the timeout that has just fired, before they set the next.
  if (timer && (key < 0 || timer.due > now())) timer.due = 0;
  ledger.delete(key);
}

/** Either of them clears either kind. */
export function watchClearing(name: "clearTimeout" | "clearInterval"): void {
  watchCalls(
    timerScope,
    name,
    (_, { 0: id }: unknown[]) => (typeof id === "number" || typeof id === "string") && cancel(+id),
  );
}

/** Is the same for timers that one piece of code sets. Delays that are computed, as by a back-off, count as one. */
export function timerCode(callback: unknown, delay: number): string {
  return `${codeOf(callback)} ${delay < 100 || delay % 10 === 0 ? delay : ""}`;
}

/** The last is the first to be continued. */
function timersWith(code: string): List<Timer> {
  const known = byCode.get(code);
  if (known) return known;
  if (byCode.size > MOST_CODES) dropOldest(byCode, MOST_CODES / 5);
  const alike = new List<Timer>();
  byCode.set(code, alike);
  return alike;
}

let calledAt = 0;

/** Read after the call, a pause of the thread in between would make the timer seem due later than it fires. */
export function noteCallTime(): void {
  calledAt = now();
}

/** For a call that `noteCallTime` came before. */
export function arm(
  resource: Resource,
  key: number,
  callback: unknown,
  wrapper: object,
  delay: number,
  frame?: unknown,
): void {
  if (typeof callback !== "function") return;
  const time = calledAt;
  // What a component starts is its own, even where an earlier instance's has just ended.
  const isOwned = attribution.isRunning();
  const isContinued = (each: Timer, byOwnFunction?: boolean): boolean =>
    !isOwned &&
    each.resource === resource &&
    each.due > 0 &&
    each.due <= time &&
    (each.rearms >= REARMS_OF_A_LOOP || time < endOf(each, byOwnFunction));
  let timer = byCallback.get(callback);
  let needsStack = true;
  const setsItself = timer && referent(timer.callback) === callback && isContinued(timer, true);
  // A first request, made between frames, may have been given the next frame's time.
  if (!timer || !setsItself || (frame !== undefined && timer.frame === frame && timer.rearms > 0)) {
    if (--budget.skip >= 0) return;
    budget.spend();
    const code = timerCode(callback, delay);
    const alike = timersWith(code);
    timer = alike.findLast(
      (each) =>
        isContinued(each) &&
        (frame === undefined || each.frame !== frame) &&
        (!each.isFaithful || referent(each.callback) === callback),
    );
    if (!timer) {
      timer = new Acquisition(resource, key, "", undefined, callback) as Timer;
      timer.rearms = -1;
      timer.code = code;
      timer.isOwned = isOwned;
      const ended = alike.findIndex(({ due }) => due + LOOP_LATENESS_MS < time || !due);
      if (ended >= 0 || alike.length >= MOST_ALIKE) alike.splice(ended, 1);
      // A request between frames can take a loop's place for one frame. The loop must get it back.
      const mayBeDouble = frame !== undefined && !isOwned;
      // While the user browses, a line matters once a pile begins, and once for each burst.
      const latest = alike.at(mayBeDouble ? 0 : -1);
      needsStack =
        isOwned || allowance > 1 || (!!latest && isRunning(latest) && time - latest.at > LATENESS_MS);
      alike.splice(mayBeDouble ? 0 : alike.length, 0, timer);
    }
    if (!setsItself) byCallback.set(callback, timer);
  }
  const isPrompt = time < timer.due + latenessOf(timer);
  timer.delay = delay;
  // Browsers make a loop wait 4 ms at least. The page's clock is coarse, so the time errs early.
  timer.due = frame === undefined ? time + max(delay, 4) - min(2, 0.25 + delay / 16) : time;
  timer.frame = frame;
  if (timer.rearms < 0) {
    timer.rearms = 0;
    acquire(timer, needsStack ? wrapper : undefined);
    return;
  }
  ledger.delete(timer.key);
  ledger.set(key, timer);
  timer.key = key;
  timer.isFaithful = referent(timer.callback) === callback;
  if (!timer.isFaithful) timer.callback = weakly(callback);
  if (isPrompt || timer.isFaithful) timer.rearms++;
}
