import type { ShimDesign } from "../../core/protocol/shims.ts";
import { listFrom, SafeWeakMap } from "../base/containers.ts";
import { is, isObject, toText } from "../base/intrinsics.ts";
import { weakly } from "../base/weak-refs.ts";
import { siteFor } from "../collections/creation-sites.ts";
import { hasRoom, registry, track } from "../collections/registry.ts";
import { clip } from "../values/preview.ts";
import { classNameOf, inheritedValue, keysOf, ownValue, prototypeOf } from "../values/reflection.ts";
import { cacheStore, findCache } from "./central-caches.ts";
import { endsWith, findLayout } from "./key-arrays.ts";
import { claimMarks, provenDesign } from "./marks.ts";
import {
  type Layout,
  type Observation,
  openStore,
  type ShimRecord,
  type Store,
  shimFor,
  storeOf,
} from "./records.ts";

/* Tells a map's design from what one call of its `set` did. */

const objectPrototype = Object.prototype;

/** Replaced globals, and shims whose every instance works alike. */
export const shimOfPrototype = new SafeWeakMap<object, ShimRecord>();

export function knownShim(map: object): ShimRecord | undefined {
  return storeOf.get(map)?.shim ?? shimOfPrototype.get(prototypeOf(map) as object);
}

function describe(shim: ShimRecord, map: object): void {
  const name = classNameOf(map);
  shim.watched = true;
  if (shim.definition) return;
  shim.facts.name = name === "Object" ? "" : clip(name);
  shim.definition = weakly(inheritedValue(map, shim.facts.name ? "constructor" : "set"));
}

/** The store of a map. `stack` is where it was first seen in use, which is its site among the collections. */
export function mapStore(shim: ShimRecord, map: object, stack: string): Store | undefined {
  const store = storeOf.get(map) ?? openStore(shim, map);
  describe(shim, map);
  if (store && !store.mark && hasRoom(true)) {
    store.tracked ??=
      registry.get(map) ?? track(map, siteFor("Shim", shim.facts.replaces ?? shim.facts.name, stack, true));
  }
  return store;
}

/** For a map with its keys in arrays: in its properties as `layout` says, or else in `array`. */
export function arrayStore(map: object, stack: string, layout?: Layout, array?: object): Store | undefined {
  const design = layout && layout.level > (layout.paired ? 0 : 1) ? "buckets" : "parallel-arrays";
  const field = layout && !(layout.paired && layout.level) ? clip(toText(layout.field)) : undefined;
  const shim = knownShim(map) ?? shimFor(`${design} ${classNameOf(map)} ${field}`, design);
  const store = shim && mapStore(shim, map, stack);
  if (!store) return undefined;
  store.layout = layout;
  store.array = weakly(array);
  if (array) storeOf.set(array, store);
  store.shim.facts.design = design;
  store.shim.facts.field ??= field;
  return store;
}

function designOfNewMark(key: object, mark: string, value: unknown): ShimDesign {
  const left = ownValue(key, mark);
  if (isObject(left)) {
    if (left === value) return "value-property";
    return provenDesign(key, mark) ?? (prototypeOf(left) ? "hidden-record" : "hidden-locker");
  }
  return is(left, value) ? "value-property" : "central-cache";
}

function markStore(
  map: object,
  key: object,
  mark: string,
  design: ShimDesign,
  stack: string,
): Store | undefined {
  const known = knownShim(map);
  const isId = design === "central-cache";
  const shim = isId ? (known ?? shimFor(mark, design)) : claimMarks(key, mark, design, known);
  if (!shim) return undefined;
  shim.facts.design = design;
  shim.facts.mark = clip(mark);
  const prototype = prototypeOf(map);
  if (!isId) {
    if (prototype && prototype !== objectPrototype) shimOfPrototype.set(prototype, shim);
    return mapStore(shim, map, stack);
  }
  return sharedCache(shim, map, key, mark) ?? mapStore(shim, map, stack);
}

/** The cache on the map's constructor that has the key's id, if there is one. */
function sharedCache(shim: ShimRecord, map: object, key: object, mark: string): Store | undefined {
  const store = cacheStore(mark, shim);
  const id = toText(ownValue(key, mark));
  if (!store || !(store.owner || findCache(store, inheritedValue(map, "constructor"), id))) return undefined;
  describe(shim, map);
  storeOf.set(map, store);
  return store;
}

/** Where a call of `set` put its key, if that can be told. */
export function recognise(
  map: object,
  key: object,
  value: unknown,
  { names, searched }: Observation,
  stack: string,
): Store | undefined {
  const before = listFrom(names);
  const marks = listFrom(keysOf(key)).filter((name): name is string => typeof name === "string");
  const fresh = marks.find((name) => !before.includes(name));
  const layout = findLayout(map, key);
  // A hash code on the key does not make arrays weak, so they come first.
  if (layout) return arrayStore(map, stack, layout);
  if (searched && endsWith(searched, key)) return arrayStore(map, stack, undefined, searched);
  if (fresh) return markStore(map, key, fresh, designOfNewMark(key, fresh, value), stack);
  // `has`, or another map of the same shim, may have left the mark that all of them share.
  for (const mark of marks) {
    const design = provenDesign(key, mark);
    if (design && design !== "pair-property") return markStore(map, key, mark, design, stack);
  }
  return undefined;
}
