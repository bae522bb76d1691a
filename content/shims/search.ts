import { isAtCap } from "../base/caps.ts";
import { List, listFrom, SafeWeakMap } from "../base/containers.ts";
import { gcEpoch } from "../base/gc-epoch.ts";
import { isObject, now, quietly, root, toText } from "../base/intrinsics.ts";
import { isSliceOver } from "../base/slices.ts";
import { type Ref, referent, weakly } from "../base/weak-refs.ts";
import { brandOf } from "../values/brands.ts";
import { elementsByTag, itemAt } from "../values/nodes.ts";
import { clip } from "../values/preview.ts";
import { indexedLength, keysOf, ownValue } from "../values/reflection.ts";
import { considerHolder } from "./central-caches.ts";
import { eachGlobal } from "./globals.ts";
import { findLayout } from "./key-arrays.ts";
import { watchMethods } from "./map-methods.ts";
import { considerMark } from "./marks.ts";
import { arrayStore } from "./recognition.ts";
import { storeOf } from "./records.ts";
import { digitsIn, findProperty, isMapLike, wrapsNative } from "./shapes.ts";

/* Looks for shims near the global object, and for their marks on the document's elements. */

const DEEPEST = 4;
const SAMPLED_ITEMS = 10;
const REST_MS = 3_000;

const page: Document | undefined = root.document;

let queue: List<{ ref: Ref; path: string; depth: number }> | undefined;
let queued = new SafeWeakMap<object, true>();
let nextObject = 0;
let nextElement = 0;
let restUntil = 0;
let searchedIn = 0;

/** Watches an object that is a shim's map, its constructor or the holder of its cache. Answers true for a map. */
export function inspect(value: object, path?: string): boolean {
  considerHolder(value, path);
  const prototype = ownValue(value, "prototype");
  if (isMapLike(prototype)) watchMethods(prototype as object);
  if (!isMapLike(value) || wrapsNative(value)) return false;
  watchMethods(value);
  const known = storeOf.get(value);
  const layout = known?.layout || known?.array || known?.shim.facts.mark ? undefined : findLayout(value);
  const store = layout ? arrayStore(value, "", layout) : known;
  if (store && !store.mark) store.shim.facts.path ??= path;
  return true;
}

function enqueue(value: unknown, path: string, depth = 1): void {
  if (!queue || !isObject(value) || queued.has(value) || isAtCap("searchedObjects", queue.length)) return;
  queued.set(value, true);
  queue.push({ ref: weakly(value), path, depth });
}

function visit(value: object | undefined, path: string, depth: number): void {
  if (!value || brandOf(value) !== "other" || inspect(value, path) || depth >= DEEPEST) return;
  const isList = indexedLength(value) !== undefined;
  const follow = (inner: unknown, name: PropertyKey): void => {
    if (!isObject(inner) || name === "prototype") return;
    enqueue(inner, clip(isList ? `${path}[${toText(name)}]` : `${path}.${toText(name)}`), depth + 1);
  };
  findProperty(value, follow, isList ? SAMPLED_ITEMS : undefined);
}

/** Answers true once it is done. It starts again after a rest or a garbage collection. */
export function search(): boolean {
  if (!queue) {
    if (now() < restUntil && searchedIn === gcEpoch) return true;
    queue = new List();
    queued = new SafeWeakMap();
    nextObject = nextElement = 0;
    eachGlobal(enqueue);
  }
  while (nextObject < queue.length) {
    const { ref, path, depth } = queue[nextObject++] as (typeof queue)[number];
    quietly(() => visit(referent(ref), path, depth));
    if (isSliceOver()) return false;
  }
  const elements = page && elementsByTag(page, "*");
  while (!isAtCap("searchedElements", nextElement)) {
    const element = elements && itemAt(elements, nextElement++);
    if (!isObject(element)) break;
    for (const name of listFrom(keysOf(element))) {
      if (typeof name === "string" && digitsIn(name) > 2) considerMark(element, name);
    }
    if (isSliceOver()) return false;
  }
  queue = undefined;
  restUntil = now() + REST_MS;
  searchedIn = gcEpoch;
  return true;
}
