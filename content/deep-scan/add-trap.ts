import {
  bare,
  deref,
  getPrototypeOf,
  hasOwn,
  NativeProxy,
  NativeWeakRef,
  quietly,
  setPrototypeOf,
} from "../base/intrinsics.ts";
import { isCollection, kindOf } from "./reflection.ts";
import type { Undo } from "./wrapping.ts";

/** `key` and `value` are unknown for a Map or Set, whose adding method is only seen being looked up. */
export type OnAdd = (boundary: object, key?: PropertyKey, value?: unknown) => void;

const { create } = Object;
const { get, set } = Reflect;

function isAddingMethod(key: PropertyKey): boolean {
  return key === "set" || key === "add" || key === "getOrInsert" || key === "getOrInsertComputed";
}

/**
 * Reports additions to one array, object or collection. An assignment to a key that it lacks, as `push` makes,
 * goes up its prototype chain, so a Proxy is put there. Null where the prototype cannot be changed.
 */
export function trapAdditions(holder: object, onAdd: OnAdd): Undo | null {
  const ref = new NativeWeakRef(holder);
  const original = getPrototypeOf(holder);

  function onSet(target: object, key: PropertyKey, value: unknown, receiver: unknown): boolean {
    const done = set(target, key, value, receiver);
    const trapped = deref(ref);
    if (trapped && hasOwn(trapped, key)) quietly(() => onAdd(onSet, key, value));
    return done;
  }
  function onGet(target: object, key: PropertyKey, receiver: unknown): unknown {
    if (isAddingMethod(key)) quietly(() => onAdd(onGet));
    return get(target, key, receiver);
  }

  const trap = new NativeProxy(
    create(original),
    bare(isCollection(kindOf(holder)) ? { get: onGet } : { set: onSet }),
  );
  if (!setPrototypeOf(holder, trap)) return null;
  return () => {
    const trapped = deref(ref);
    if (trapped && getPrototypeOf(trapped) === trap) setPrototypeOf(trapped, original);
  };
}
