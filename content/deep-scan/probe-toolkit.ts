import { PROBE_GLOBAL, type ProbeApi } from "../../core/protocol/wire.ts";
import type * as containers from "../base/containers.ts";
import { deref, root } from "../base/intrinsics.ts";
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
  later,
  noteOpaqueProxy,
  printStack,
  textOf,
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

export function derefAll(refs: List<WeakRef<object>>): List<object> {
  return refs.map((ref) => deref(ref)).filter((value) => value !== undefined);
}

export function listWith<T>(item: T | undefined): List<T> {
  const list = new List<T>();
  if (item !== undefined) list.push(item);
  return list;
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
