import { isObject, max, min } from "../base/intrinsics.ts";
import { referent } from "../base/weak-refs.ts";
import { brandOf } from "../values/brands.ts";
import { firstKeys, indexedLength, keysOf, ownValue } from "../values/reflection.ts";
import { type Layout, MAX_ENTRIES_IN_STORE, noteEntry, type Store, storeOf } from "./records.ts";
import { findProperty, isMapLike } from "./shapes.ts";

/* Shims that keep their keys in arrays, directly or in buckets. */

type Visit = (array: object, field: PropertyKey, level: number, parent: object) => unknown;

const DEEPEST_LEVEL = 2;
const MOST_STEPS = 8_000;
/** More would overrun a slice. */
const KEYS_PER_SLICE = 400;

function lengthOf(value: unknown): number {
  return (isObject(value) && indexedLength(value)) || 0;
}

/** Visits the arrays in a map. Where `visit` takes one, its neighbours are values, and are not entered. */
function eachArray(map: object, visit: Visit): void {
  let steps = MOST_STEPS;
  const enter = (owner: object, level: number): void => {
    const names = lengthOf(owner) ? firstKeys(owner, MOST_STEPS) : keysOf(owner);
    let taken = false;
    for (let pass = 0; pass < 2 && !taken; pass++) {
      for (let index = 0; index < names.length && steps-- > 0; index++) {
        const name = names[index] as PropertyKey;
        const value = ownValue(owner, name);
        if (!value || typeof value !== "object") continue;
        if (pass === 0) taken = !!(lengthOf(value) && visit(value, name, level, owner)) || taken;
        // A map that only hands on to another adds no level.
        else if (isMapLike(value)) enter(value, level);
        else if (level < DEEPEST_LEVEL && brandOf(value) === "other") enter(value, level + 1);
      }
    }
  };
  enter(map, 0);
}

function keyAt(array: object, index: number, paired: boolean | undefined): unknown {
  const item = ownValue(array, index);
  return paired ? isObject(item) && ownValue(item, firstKeys(item, 1)[0] ?? 0) : item;
}

export function endsWith(array: object, key: unknown, paired?: boolean): boolean {
  return keyAt(array, lengthOf(array) - 1, paired) === key;
}

/** Finds the array that a key has just gone into; without a key, the first of two arrays of one length. */
export function findLayout(map: object, key?: object): Layout | undefined {
  let layout: Layout | undefined;
  eachArray(map, (array, field, level, parent) => {
    const isTwin = (other: unknown): boolean => other !== array && lengthOf(other) === lengthOf(array);
    const paired = key ? endsWith(array, key, true) : lengthOf(ownValue(array, 0)) === 2;
    const holdsKeys = key
      ? paired || endsWith(array, key)
      : isObject(keyAt(array, 0, paired)) && (paired || findProperty(parent, isTwin));
    // A value may start with its own key, so plain arrays of keys come first.
    if (holdsKeys && (!layout || layout.paired)) layout = { field, level, paired };
    return layout;
  });
  return layout;
}

/** Brings a store's entries into line with its arrays, a slice at a time. Answers true once it is done. */
export function readArrays(store: Store, map: object, reading: number): boolean {
  const { layout, entries, cursor = 0 } = store;
  const end = cursor + KEYS_PER_SLICE;
  let size = 0;
  const read = (array: object): true => {
    const length = lengthOf(array);
    for (let index = max(0, cursor - size); index < min(length, end - size); index++) {
      const key = keyAt(array, index, layout?.paired);
      const entry = isObject(key) && noteEntry(store, key, null);
      if (entry) entry.reading = reading;
    }
    size += length;
    return true;
  };
  const array = referent(store.array);
  if (array) read(array);
  else if (!layout) {
    // The shim has swapped its array for another, so from here on only its methods tell.
    for (const entry of entries.values()) entry.reading = undefined;
    store.array = store.size = undefined;
    return true;
  } else {
    eachArray(map, (each, field, level) => {
      if (level !== layout.level) return false;
      storeOf.set(each, store);
      return (layout.paired || field === layout.field) && read(each);
    });
  }
  store.size = size;
  store.shim.facts.partial ||= size > MAX_ENTRIES_IN_STORE;
  store.cursor = end < min(size, MAX_ENTRIES_IN_STORE) ? end : 0;
  return store.cursor === 0;
}
