import { deref, hasOwn, isObject, NativeWeakRef } from "../base/intrinsics.ts";
import { type OnAdd, trapAdditions } from "./add-trap.ts";
import type { Holder } from "./holders.ts";
import { List, printStack, probe, ranked, SafeMap, SafeSet, SafeWeakMap, tally } from "./probe-toolkit.ts";
import { identitiesIn, isCollection } from "./reflection.ts";
import { observeCalls, type Undo } from "./wrapping.ts";

interface Addition {
  key: PropertyKey | undefined;
  value: WeakRef<object> | null;
  stack: string;
}

const MOST_TRAPPED = 100;
const MOST_ADDITIONS = 300;

/** The stack that added most of the entries that are still there; entries that came and went do not count. */
function blame(holder: Holder, additions: List<Addition>): string {
  const value = deref(holder.ref);
  if (!value) return "";
  const elements = holder.kind === "Array" ? new SafeSet(identitiesIn(value, "Array")) : null;
  const votes = new SafeMap<string, number>();
  for (const addition of additions) {
    const stays =
      elements && addition.value
        ? elements.has(deref(addition.value) ?? elements)
        : addition.key === undefined || hasOwn(value, addition.key);
    if (stays) tally(votes, addition.stack);
  }
  return ranked(votes)[0] ?? "";
}

/** Watches holders for one cycle. The function that it answers with ends that, and gives each its stack. */
export function watchAdders(holders: List<Holder>): Undo {
  const undos = new List<Undo>();
  const recorders = new SafeWeakMap<object, OnAdd>();
  const watch = (holder: Holder): void => {
    const value = deref(holder.ref);
    if (!value || (isCollection(holder.kind) && probe.idOf(value) !== undefined)) return;
    const additions = new List<Addition>();
    const record = recorderFor(additions);
    recorders.set(value, record);
    undos.push(settlerFor(holder, additions, trapAdditions(value, record)));
  };
  const unexplained = holders.filter(({ stack, ends }) => stack === "" && !ends).slice(0, MOST_TRAPPED);
  unexplained.forEach(watch);
  if (undos.length > 0) {
    undos.push(
      observeCalls(Object, "defineProperty", ({ args, boundary }) => {
        if (!isObject(args[1])) recorders.get(args[0] as object)?.(boundary, args[1] as PropertyKey);
      }),
    );
  }
  return () => undos.forEach((undo) => void undo());
}

// These two are functions of their own so that their closures cannot keep the holder itself alive.

function recorderFor(additions: List<Addition>): OnAdd {
  return (boundary, key, value) => {
    if (additions.length >= MOST_ADDITIONS) return;
    additions.push({
      key,
      value: isObject(value) ? new NativeWeakRef(value) : null,
      stack: printStack(boundary),
    });
  };
}

function settlerFor(holder: Holder, additions: List<Addition>, untrap: Undo | null): Undo {
  return () => {
    untrap?.();
    holder.stack = blame(holder, additions);
  };
}
