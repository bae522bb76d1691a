import { PROBE_GLOBAL, type ProbeApi } from "../../core/protocol/wire.ts";
import type * as containers from "../base/containers.ts";
import { bare, deref, root } from "../base/intrinsics.ts";
import { weakly } from "../base/weak-refs.ts";
import type { Toolkit } from "../toolkit.ts";

/** The scan keeps its data in the probe's containers, which are native, unrecorded and passed over. */

export const probe = root[PROBE_GLOBAL] as ProbeApi;

export const {
  List,
  NativeWeakSet,
  SafeMap,
  SafeSet,
  SafeWeakMap,
  behindProxies,
  cancelLater,
  classNameOf,
  currentOwner,
  later,
  noteOpaqueProxy,
  printStack,
  readerTools,
  sourceOf: nativeSourceOf,
  textOf,
  undisguised,
} = probe.toolkit as Toolkit;

export type List<T> = containers.List<T>;
export type SafeMap<K, V> = containers.SafeMap<K, V>;
export type SafeSet<T> = containers.SafeSet<T>;
export type SafeWeakMap<K extends WeakKey, V> = containers.SafeWeakMap<K, V>;

export function listOf<T>(items: Iterable<T>): List<T> {
  const list = new List<T>();
  for (const item of items) list.push(item);
  return list;
}

export function listFrom<T>(items: ArrayLike<T>): List<T> {
  const list = new List<T>();
  for (let index = 0; index < items.length; index++) list.push(items[index] as T);
  return list;
}

export function derefAll(refs: List<WeakRef<object>>): List<object> {
  return refs.map((ref) => deref(ref)).filter((value) => value !== undefined);
}

/** For a record that outlasts a task. A survey lists only what inherits from `Object.prototype`, and would take it for the page's. */
export const unlisted = bare;

/** One that no survey lists. */
export const weakRef = weakly as <T extends object>(value: T) => WeakRef<T>;

export function weakAll(objects: List<object>): List<WeakRef<object>> {
  return objects.map((value) => weakRef(value));
}

export function listWith<T>(item: T | undefined): List<T> {
  const list = new List<T>();
  if (item !== undefined) list.push(item);
  return list;
}

/** The list under a key, made on first use. */
export function listAt<Key, T>(lists: SafeMap<Key, List<T>>, key: Key): List<T> {
  let list = lists.get(key);
  if (!list) {
    list = new List();
    lists.set(key, list);
  }
  return list;
}

/** Orders by text, where the heap's own order would differ from run to run. */
export function compareText(a: string, b: string): number {
  return a.length - b.length || (a < b ? -1 : +(a > b));
}

export function tally<Key>(counts: SafeMap<Key, number>, key: Key): number {
  const count = (counts.get(key) ?? 0) + 1;
  counts.set(key, count);
  return count;
}

/** The keys of a tally, the commonest first. */
export function ranked<Key>(counts: SafeMap<Key, number>): List<Key> {
  return listOf(counts.keys()).sort((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0));
}
