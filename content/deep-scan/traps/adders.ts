import { deref, hasOwn, isObject } from "../../base/intrinsics.ts";
import { List, ranked, SafeMap, SafeSet, SafeWeakMap, tally, unlisted, weakRef } from "../probe-toolkit.ts";
import { identitiesIn, type Kind } from "../reflection.ts";
import { observeCalls, type Undo } from "../wrapping.ts";
import { type OnAdd, trapAdditions } from "./add-trap.ts";
import { type Culprit, catchCulprit } from "./culprit.ts";

interface Addition {
  key: PropertyKey | undefined;
  value: WeakRef<object> | null;
  culprit: Culprit;
}

export interface Watched {
  readonly ref: WeakRef<object>;
  readonly kind: Kind;
  culprit?: Culprit | undefined;
  /** What the last trap saw, as long as some of that is still there. */
  additions?: List<Addition> | undefined;
}

/** Each takes a stack. A holder gets a second trap when all that its first saw have gone again. */
const MOST_ADDITIONS = { first: 300, second: 10_000 };

function stillIn(holder: object, kind: Kind, additions: List<Addition>): List<Addition> {
  const elements = kind === "Array" ? new SafeSet(identitiesIn(holder, "Array")) : null;
  return additions.filter(({ key, value }) =>
    elements && value ? elements.has(deref(value) ?? elements) : key === undefined || hasOwn(holder, key),
  );
}

/**
 * Blames the code that added most of the entries that are still there. Call it after later cycles too: until the
 * next one, the entries of the view that is showing outvote those that leak.
 */
export function reviewBlame(holder: Watched): void {
  const value = deref(holder.ref);
  const staying = value && holder.additions?.length ? stillIn(value, holder.kind, holder.additions) : null;
  const votes = new SafeMap<Culprit, number>();
  staying?.forEach(({ culprit }) => void tally(votes, culprit));
  holder.culprit = ranked(votes)[0] ?? holder.culprit;
  if (votes.size === 0) holder.additions = undefined;
}

/** Its trap saw additions without their entries, so it cannot tell which of them stay. */
export function isBlameBlind({ kind, additions }: Watched): boolean {
  return !!additions?.some(({ key, value }) => (kind === "Array" ? !value : key === undefined));
}

/** Watches holders for one cycle. Undoing that gives each its culprit. */
export function watchAdders(holders: List<Watched>): List<Undo> {
  const undos = new List<Undo>();
  const recorders = new SafeWeakMap<object, OnAdd>();
  for (const holder of holders) {
    const value = deref(holder.ref);
    if (!value) continue;
    const additions = new List<Addition>();
    const record = recorderFor(additions, holder.culprit ? MOST_ADDITIONS.second : MOST_ADDITIONS.first);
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

function recorderFor(additions: List<Addition>, most: number): OnAdd {
  const culprits = new SafeMap<string, Culprit>();
  return (boundary, key, value) => {
    if (additions.length >= most) return;
    const caught = catchCulprit(boundary);
    const culprit = culprits.get(caught.stack) ?? caught;
    culprits.set(culprit.stack, culprit);
    additions.push(unlisted({ key, value: isObject(value) ? weakRef(value) : null, culprit }));
  };
}

function settlerFor(holder: Watched, additions: List<Addition>, untrap: Undo | null): Undo {
  return () => {
    untrap?.();
    holder.additions = additions;
    reviewBlame(holder);
  };
}
