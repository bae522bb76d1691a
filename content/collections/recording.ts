import type { NativeKind } from "../../core/protocol/wire.ts";
import { attribution } from "../base/attribution.ts";
import { Budget } from "../base/budget.ts";
import { max, min, now } from "../base/intrinsics.ts";
import { internStack } from "../base/stacks.ts";
import { clip } from "../values/preview.ts";
import { classNameOf } from "../values/reflection.ts";
import { additionStack, isRoutine, locateCreation } from "./burst-stacks.ts";
import { siteFor } from "./creation-sites.ts";
import { noteOrigin } from "./entry-origins.ts";
import { noteSize } from "./growth.ts";
import { isWeakKind, readers } from "./readers.ts";
import { hasRoom, registry, standIn, track } from "./registry.ts";
import type { Tracked } from "./tracked.ts";
import { noteWeakKey } from "./weak-keys.ts";

/** Is told what gets recorded while it is set. It must not keep `collection` or `key`. */
export interface ActivityListener {
  created(tracked: Tracked): void;
  added(tracked: Tracked, collection: object, key: unknown, stack: number | null): void;
}

/** Sizes one below a power of two, from this one up, are milestones: passing one is never sampled out. */
export const FIRST_MILESTONE = 7;
const MILESTONES_PER_WINDOW = 20;
const MILESTONE_WINDOW_MS = 100;

export const creations = new Budget(300, 0.12);
export const additions = new Budget(250, 0.12);
export const weakAdditions = new Budget(200, 0.08);

export const recording = {
  /** Rises while many short-lived collections pass milestones; one that keeps growing passes higher ones. */
  lowestMilestone: 0,
  /** Above zero while code runs whose collections are not the page's. */
  unobserved: 0,
  listener: null as ActivityListener | null,
  /** The id of the collection at whose next new entry the debugger pauses. */
  breakOn: null as number | null,
};
// Assigned late, or the engine would take it for a constant and drop its optimised code at the first change.
recording.lowestMilestone = FIRST_MILESTONE;

let windowStart = 0;
let milestonesInWindow = 0;

function payForMilestone(): void {
  if (++milestonesInWindow < MILESTONES_PER_WINDOW) return;
  milestonesInWindow = 0;
  recording.lowestMilestone = min(recording.lowestMilestone * 2 + 1, 2 ** 20);
}

function relaxMilestones(): void {
  const time = now();
  if (time - windowStart < MILESTONE_WINDOW_MS) return;
  const quiet = time - windowStart > 5 * MILESTONE_WINDOW_MS;
  recording.lowestMilestone = quiet ? FIRST_MILESTONE : max(FIRST_MILESTONE, recording.lowestMilestone >> 1);
  windowStart = time;
  milestonesInWindow = 0;
}

function subclassName(collection: object, kind: NativeKind): string | null {
  const name = classNameOf(collection);
  return name === kind || name === "" ? null : clip(name);
}

function adopt(collection: object, kind: NativeKind, stack: string): Tracked | undefined {
  return hasRoom(true)
    ? track(collection, siteFor(kind, subclassName(collection, kind), stack, true))
    : undefined;
}

export function recordCreation(
  collection: object,
  kind: NativeKind,
  wrapper: object,
  subclass: object | undefined,
  sampled: boolean,
): void {
  if (recording.unobserved > 0) return;
  relaxMilestones();
  const className = subclass ? subclassName(collection, kind) : null;
  const { site, stack } = locateCreation(kind, className, wrapper, subclass, sampled && creations.isBusy());
  let sample = sampled ? standIn(site) : undefined;
  if (!sample && hasRoom(!sampled)) {
    const tracked = track(collection, site, internStack(stack));
    recording.listener?.created(tracked);
    sample = tracked;
  }
  if (sampled) creations.spend(sample);
  else payForMilestone();
}

function noteEntry(tracked: Tracked, collection: object, key: unknown, stack: number | null): void {
  if (stack !== null) tracked.addStack = tracked.site.addStack = stack;
  tracked.owner = attribution.owner() ?? tracked.owner;
  noteOrigin(tracked, key, stack);
  recording.listener?.added(tracked, collection, key, stack);
}

/** A Map or Set reached a milestone while additions were being skipped. */
export function recordMilestone(collection: object, kind: NativeKind, key: unknown, wrapper: object): void {
  if (recording.unobserved > 0) return;
  const size = readers[kind].size(collection);
  const known = registry.get(collection);
  relaxMilestones();
  // Also paid by one that rests at a milestone while its values are overwritten, so that it stops coming here.
  payForMilestone();
  if (size <= (known?.growth?.peak ?? 0)) return;
  const stack = additionStack(known, additions, wrapper);
  const tracked = known ?? adopt(collection, kind, stack);
  if (!tracked) return;
  noteSize(tracked, size, true);
  noteEntry(tracked, collection, key, internStack(stack));
}

/** An addition that its budget let through; `isNew` is false where the key was there already. Answers whether to pause. */
export function recordAddition(
  collection: object,
  kind: NativeKind,
  key: unknown,
  isNew: boolean,
  wrapper: object,
): boolean {
  if (recording.unobserved > 0) return false;
  const weak = isWeakKind(kind);
  const budget = weak ? weakAdditions : additions;
  let tracked = registry.get(collection);
  const pauses = isNew && tracked?.id === recording.breakOn;
  const size = weak ? 0 : readers[kind].size(collection);
  relaxMilestones();
  // What a callback adds is attributed also in a burst, and also where the collection is small and untracked.
  const isWanted = !weak && attribution.wantsEntries();
  if (isNew && tracked && !isWanted && isRoutine(tracked, budget)) {
    noteSize(tracked, size, true);
    recording.listener?.added(tracked, collection, key, tracked.site.addStack);
  } else if (isNew && (tracked || weak || isWanted || size >= FIRST_MILESTONE)) {
    const stack = additionStack(tracked, budget, wrapper);
    tracked ??= adopt(collection, kind, stack);
    if (tracked) {
      noteSize(tracked, size, true);
      noteEntry(tracked, collection, key, internStack(stack));
    }
  }
  budget.spend(tracked && isNew && weak ? noteWeakKey(tracked, key as WeakKey) : undefined);
  if (pauses) recording.breakOn = null;
  else if (recording.breakOn !== null || isWanted) budget.skip = 0;
  return pauses;
}
