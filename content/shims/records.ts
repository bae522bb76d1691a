import type { KeyFault, Shim, ShimDesign } from "../../core/protocol/shims.ts";
import { CAPS } from "../../core/protocol/wire.ts";
import { Budget } from "../base/budget.ts";
import { isAtCap } from "../base/caps.ts";
import { SafeMap, SafeSet, SafeWeakMap } from "../base/containers.ts";
import { gcEpoch } from "../base/gc-epoch.ts";
import { bare, now, round } from "../base/intrinsics.ts";
import { takeStack } from "../base/stacks.ts";
import { type Ref, referent, weakly } from "../base/weak-refs.ts";
import { noteOrigin } from "../collections/entry-origins.ts";
import { noteSize } from "../collections/growth.ts";
import type { Tracked } from "../collections/tracked.ts";
import { noteWeakKey } from "../collections/weak-keys.ts";
import { identify } from "../values/handles.ts";

/* What the probe knows of shims. Records have no prototype, so that an absent field reads as absent. */

export interface ShimRecord {
  readonly facts: Omit<Shim, "uses" | "definition">;
  definition?: Ref;
  /** Its methods are wrapped, so its marks tell nothing new. */
  watched?: boolean;
}

/** Where a map has its arrays of keys; `paired` arrays hold records that start with the key. */
export interface Layout {
  field: PropertyKey;
  level: number;
  paired: boolean;
}

/** One map, one central cache, or all the marks of a shim whose maps cannot be seen. */
export interface Store {
  readonly shim: ShimRecord;
  /** By the key's identity, or in a central cache by its id there. */
  readonly entries: SafeMap<number | string, Entry>;
  /** The map or the cache. */
  owner?: Ref;
  tracked?: Tracked;
  layout?: Layout;
  /** An array of keys that is private to a closure. */
  array?: Ref;
  /** For a central cache, the property that holds a key's id. */
  mark?: string;
  /** Every living key of this cache has just been handed over, so the other ids are orphans. */
  complete?: boolean;
  /** How many keys its arrays or cache had when last read, and the `gcEpoch` then. */
  size?: number;
  readIn?: number;
  /** How far a reading in slices has come; for a cache, through the ids that it began with. */
  cursor?: number;
  ids?: ArrayLike<PropertyKey>;
}

export interface Entry {
  readonly seenAt: number;
  key: Ref;
  value?: Ref;
  /** The key as text, where an entry outlives it. */
  label?: string;
  stack: number | null;
  /** How often it was marked. */
  marks: number;
  /** The `gcEpoch` in which it was added, or in which its key was first seen detached. */
  epoch: number;
  detached?: boolean;
  /** Its key is known to be gone, though it was never seen. */
  lost?: boolean;
  /** The reading of its store's arrays that last found it. */
  reading?: number;
  fault?: KeyFault;
}

/** What was seen of a call of a map's `set`. */
export interface Observation {
  /** The key's own properties before it. */
  names: ArrayLike<PropertyKey>;
  /** The array that it searched for the key. */
  searched?: object;
  /** The stack at a built-in that it called, which starts in the shim's source. */
  inside?: number | null;
}

export const MAX_ENTRIES_IN_STORE = CAPS.weakKeys / 2;
const STORES_PER_SHIM = 10;

export const shims = new SafeMap<string, ShimRecord>();
export const stores = new SafeSet<Store>();
/** The store of each map, array and cache. */
export const storeOf = new SafeWeakMap<object, Store>();
export const load = { entries: 0, full: false };
/** The call of `set` that is running: what it does inside belongs to it. */
export const adding: { now: boolean; observation?: Observation } = { now: false, observation: undefined };
export const shimStacks = new Budget(250, 0.25);

/** Whether a write through `wrapper` is part of a running `set`, whose source it then locates. */
export function belongsToAddition(wrapper: object): boolean {
  if (adding.observation) adding.observation.inside ??= takeStack(wrapper);
  return adding.now;
}

export function shimFor(identity: string, design: ShimDesign): ShimRecord | undefined {
  if (!shims.has(identity) && !isAtCap("shims", shims.size)) {
    const facts = bare({ id: shims.size + 1, design, name: "", definedStack: null, partial: false });
    shims.set(identity, bare({ facts }));
  }
  return shims.get(identity);
}

function refuse(shim: ShimRecord): undefined {
  shim.facts.partial = load.full = true;
}

export function openStore(shim: ShimRecord, owner?: object): Store | undefined {
  if (isAtCap("shims", stores.size / STORES_PER_SHIM)) return refuse(shim);
  const store: Store = bare({ shim, entries: new SafeMap(), owner: weakly(owner) });
  stores.add(store);
  if (owner) storeOf.set(owner, store);
  return store;
}

/** Finds or adds a key's entry. A cache gives ids out again, so the entry of another key is replaced. */
export function noteEntry(
  store: Store,
  key: object | undefined,
  stack: number | null,
  id: number | string = identify(key as object),
): Entry | undefined {
  const { entries, tracked } = store;
  let entry = entries.get(id);
  if (entry && referent(entry.key) === key) return entry;
  if (isAtCap("weakKeys", load.entries) || isAtCap("weakKeys", entries.size * 2)) return refuse(store.shim);
  load.entries++;
  entry = bare({ seenAt: round(now()), key: weakly(key), stack, marks: 0, epoch: gcEpoch });
  entries.set(id, entry);
  if (tracked && key) {
    // The Collections view lists a shim's maps as it does native weak ones.
    noteWeakKey(tracked, key);
    noteSize(tracked, entries.size, true);
    if (stack !== null) noteOrigin(tracked, key, stack);
    tracked.addStack = stack ?? tracked.addStack;
  }
  return entry;
}

export function dropEntry({ entries, tracked }: Store, id: number | string): void {
  const key = referent(entries.get(id)?.key);
  if (key) tracked?.weakKeys?.seen.delete(key);
  if (entries.delete(id)) load.entries--;
}

export function emptyStore(store: Store): void {
  for (const id of store.entries.keys()) dropEntry(store, id);
}

export function closeStore(store: Store): void {
  emptyStore(store);
  stores.delete(store);
}
