import { deref, isObject } from "../../base/intrinsics.ts";
import { List, ranked, SafeMap, SafeWeakMap, tally } from "../probe-toolkit.ts";
import { observeCalls, type Undo } from "../wrapping.ts";
import { trapAdditions } from "./add-trap.ts";
import { AdditionLog, type HolderRef } from "./addition-log.ts";
import type { Culprit } from "./culprit.ts";

export interface Watched extends HolderRef {
  culprit?: Culprit | undefined;
  /** What the last trap saw, as long as some of that is still there. */
  additions?: AdditionLog | undefined;
}

/** Each takes a stack. A holder gets a second trap when all that its first saw have gone again. */
const MOST_ADDITIONS = { first: 300, second: 10_000 };

/**
 * Blames the code that added most of the entries that are still there. Call it after later cycles too: until the
 * next one, the entries of the view that is showing outvote those that leak.
 */
export function reviewBlame(holder: Watched): void {
  if (!holder.additions) return;
  const votes = new SafeMap<Culprit, number>();
  for (const culprit of holder.additions.behindStaying()) tally(votes, culprit);
  holder.culprit = ranked(votes)[0] ?? holder.culprit;
  if (votes.size === 0) holder.additions = undefined;
}

/** A function of its own, so that its closures cannot keep the holder itself alive. */
function watch(holder: Watched, log: AdditionLog): Undo {
  const untrap = trapAdditions(
    deref(holder.ref) as object,
    (boundary, key, value) => log.record(boundary, key, value),
    () => log.completePending(),
  );
  return () => {
    untrap?.();
    log.completePending();
    holder.additions = log;
    reviewBlame(holder);
  };
}

/** Watches holders for one cycle. Undoing that gives each its culprit. */
export function watchAdders(holders: List<Watched>): List<Undo> {
  const undos = new List<Undo>();
  const logs = new SafeWeakMap<object, AdditionLog>();
  for (const holder of holders) {
    const { ref, culprit } = holder;
    const value = deref(ref);
    if (!value) continue;
    const log = new AdditionLog(holder, culprit ? MOST_ADDITIONS.second : MOST_ADDITIONS.first);
    logs.set(value, log);
    undos.push(watch(holder, log));
  }
  if (holders.some(({ kind }) => kind !== "Map" && kind !== "Set")) {
    undos.push(
      observeCalls(Object, "defineProperty", ({ args, boundary }) => {
        if (!isObject(args[1])) logs.get(args[0] as object)?.record(boundary, args[1] as PropertyKey);
      }),
    );
  }
  return undos;
}
