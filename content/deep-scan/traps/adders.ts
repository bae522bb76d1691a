import { deref, hasOwn, isObject } from "../../base/intrinsics.ts";
import { List, ranked, SafeMap, SafeSet, SafeWeakMap, tally, weakRef } from "../probe-toolkit.ts";
import { identitiesIn, type Kind } from "../reflection.ts";
import { observeCalls, type Undo } from "../wrapping.ts";
import { type OnAdd, trapAdditions } from "./add-trap.ts";
import { type Culprit, catchCulprit } from "./culprit.ts";

export interface Watched {
  readonly ref: WeakRef<object>;
  readonly kind: Kind;
  culprit?: Culprit | undefined;
}

interface Addition {
  key: PropertyKey | undefined;
  value: WeakRef<object> | null;
  culprit: Culprit;
}

const MOST_ADDITIONS = 300;

/** The code that added most of the entries that are still there; entries that came and went do not count. */
function blame(holder: Watched, additions: List<Addition>): Culprit | undefined {
  const value = deref(holder.ref);
  if (!value || additions.length === 0) return undefined;
  const elements = holder.kind === "Array" ? new SafeSet(identitiesIn(value, "Array")) : null;
  const votes = new SafeMap<string, number>();
  for (const addition of additions) {
    const stays =
      elements && addition.value
        ? elements.has(deref(addition.value) ?? elements)
        : addition.key === undefined || hasOwn(value, addition.key);
    if (stays) tally(votes, addition.culprit.stack);
  }
  const stack = ranked(votes)[0];
  return additions.find(({ culprit }) => culprit.stack === stack)?.culprit;
}

/** Watches holders for one cycle. Undoing that gives each its culprit. */
export function watchAdders(holders: List<Watched>): List<Undo> {
  const undos = new List<Undo>();
  const recorders = new SafeWeakMap<object, OnAdd>();
  for (const holder of holders) {
    const value = deref(holder.ref);
    if (!value) continue;
    const additions = new List<Addition>();
    const record = recorderFor(additions);
    recorders.set(value, record);
    undos.push(settlerFor(holder, additions, trapAdditions(value, record)));
  }
  if (holders.some(({ kind }) => kind !== "Map" && kind !== "Set")) {
    undos.push(
      observeCalls(Object, "defineProperty", ({ args, boundary }) => {
        if (!isObject(args[1])) recorders.get(args[0] as object)?.(boundary, args[1] as PropertyKey);
      }),
    );
  }
  return undos;
}

// These two are functions of their own so that their closures cannot keep the holder itself alive.

function recorderFor(additions: List<Addition>): OnAdd {
  return (boundary, key, value) => {
    if (additions.length >= MOST_ADDITIONS) return;
    additions.push({
      key,
      value: isObject(value) ? weakRef(value) : null,
      culprit: catchCulprit(boundary),
    });
  };
}

function settlerFor(holder: Watched, additions: List<Addition>, untrap: Undo | null): Undo {
  return () => {
    untrap?.();
    holder.culprit = blame(holder, additions);
  };
}
