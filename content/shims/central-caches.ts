import { CAPS } from "../../core/protocol/wire.ts";
import { SafeMap } from "../base/containers.ts";
import { gcEpoch } from "../base/gc-epoch.ts";
import { define, indexInText, isObject, min, quietly, root, toText } from "../base/intrinsics.ts";
import { isSliceOver } from "../base/slices.ts";
import { internStack, printOnBudget } from "../base/stacks.ts";
import { type Ref, referent, weakly } from "../base/weak-refs.ts";
import { recording } from "../collections/recording.ts";
import { clip, textOf } from "../values/preview.ts";
import { firstKeys, functionName, keysOf, ownValue } from "../values/reflection.ts";
import {
  belongsToAddition,
  MAX_ENTRIES_IN_STORE,
  noteEntry,
  openStore,
  type ShimRecord,
  type Store,
  shimFor,
  shimStacks,
  storeOf,
} from "./records.ts";
import { digitsIn, findProperty } from "./shapes.ts";

/* Shims that write an id on the key, and keep the value under that id in a cache. */

const elementPrototype: object | undefined = root.Element?.prototype;

/** Objects that may have a cache, by the name of the mark that they would write. */
export const holders = new SafeMap<string, { ref: Ref; path: string | undefined }>();
const caches = new SafeMap<string, Store>();

/** Credits a shim to the object that keeps the name of its mark, or else the start of that name. */
export function credit(shim: ShimRecord, mark: string): void {
  holders.forEach(({ ref, path }, name) => {
    const holder = referent(ref);
    if (!holder || shim.watched || (name !== mark && (shim.definition || indexInText(mark, name) !== 0)))
      return;
    shim.facts.name = clip(functionName(holder));
    shim.facts.path = path;
    shim.definition = ref;
  });
}

/** Finds the property of `holder` that has something under `id`, and makes it the store's cache. */
export function findCache(store: Store, holder: unknown, id: string): boolean {
  const field = findProperty(
    holder,
    (value) => typeof value === "object" && ownValue(value, id) !== undefined,
  );
  if (field === undefined) return false;
  const cache = ownValue(holder, field) as object;
  store.owner = weakly(cache);
  store.shim.facts.field = clip(toText(field));
  storeOf.set(cache, store);
  return true;
}

export function cacheStore(mark: string, shim?: ShimRecord): Store | undefined {
  let store = caches.get(mark);
  if (store) return store;
  const owner = shim ?? shimFor(mark, "central-cache");
  store = owner && openStore(owner);
  if (!store) return undefined;
  store.mark = mark;
  store.shim.facts.mark = clip(mark);
  caches.set(mark, store);
  return store;
}

/** Notes that a key bears an id. `stack` is where it was written, if that was seen. */
export function noteId(key: object, mark: string, stack: string): void {
  const id = ownValue(key, mark);
  const store = id !== undefined && !isObject(id) && cacheStore(mark);
  if (!store) return;
  const stackId = internStack(stack);
  const entry = noteEntry(store, key, stackId, clip(toText(id)));
  store.shim.facts.definedStack ??= stackId;
  if (entry) entry.label ??= textOf(key);
}

/** An id is written by plain assignment, which only an inherited setter can see. */
function watchAssignments(mark: string): void {
  function set(this: object, value: unknown): void {
    define(this, mark, { value, writable: true, enumerable: true, configurable: true });
    if (recording.unobserved > 0) return;
    quietly(() => belongsToAddition(set) || noteId(this, mark, printOnBudget(shimStacks, set)));
  }
  if (elementPrototype) define(elementPrototype, mark, { set, configurable: true });
}

/** Remembers an object that has both a generated name and a table by id. A key with that name will prove it. */
export function considerHolder(holder: object, path?: string): void {
  const isLibrary = typeof holder === "function";
  const isTable = (value: unknown): boolean => {
    if (!value || typeof value !== "object") return false;
    const first = firstKeys(value, 1)[0];
    return first === undefined ? isLibrary : typeof first === "string" && digitsIn(first) === first.length;
  };
  findProperty(holder, (mark) => {
    const isGenerated = typeof mark === "string" && mark.length < 80 && mark > "9" && digitsIn(mark) > 2;
    if (!isGenerated || holders.has(mark) || indexInText(mark, ".") >= 0) return;
    if (holders.size >= CAPS.shims || findProperty(holder, isTable) === undefined) return;
    holders.set(mark, { ref: weakly(holder), path });
    if (isLibrary) watchAssignments(mark);
  });
}

/** A value often refers to its own key. */
function keyWithin(value: unknown, mark: string, id: string, depth: number): object | undefined {
  if (!isObject(value)) return undefined;
  if (ownValue(value, mark) === +id) return value;
  let key: object | undefined;
  const leadsToKey = (inner: unknown): unknown => {
    key = keyWithin(inner, mark, id, depth - 1);
    return key;
  };
  if (depth > 0) findProperty(value, leadsToKey, 6);
  return key;
}

/** Adds the ids of a cache that were not seen going in. Answers true once it is done. */
export function readCache(store: Store, mark: string): boolean {
  const { entries, shim } = store;
  const holder = referent(holders.get(mark)?.ref);
  credit(shim, mark);
  for (const id of entries.keys()) if (store.owner || !holder || findCache(store, holder, `${id}`)) break;
  const cache = referent(store.owner);
  // Listing a huge cache blocks the page, so that is done once between garbage collections.
  if (!cache || (shim.facts.partial && store.readIn === gcEpoch && !store.complete)) return true;
  if (!store.ids) {
    store.ids = keysOf(cache);
    store.size = store.ids.length;
  }
  const { ids } = store;
  for (let index = store.cursor ?? 0; index < min(ids.length, MAX_ENTRIES_IN_STORE); ) {
    const id = ids[index++];
    if (typeof id !== "string" || id === "length" || ownValue(cache, id) === undefined)
      (store.size as number)--;
    else {
      const entry =
        entries.get(id) ?? noteEntry(store, keyWithin(ownValue(cache, id), mark, id, 3), null, id);
      if (entry && store.complete) entry.lost = !entry.key;
    }
    store.cursor = index;
    if (isSliceOver()) return false;
  }
  store.ids = store.cursor = undefined;
  store.readIn = gcEpoch;
  store.complete = false;
  shim.facts.partial ||= ids.length > MAX_ENTRIES_IN_STORE;
  return true;
}
