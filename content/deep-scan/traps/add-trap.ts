import {
  bare,
  deref,
  getPrototypeOf,
  hasOwn,
  isArray,
  NativeProxy,
  quietly,
  setPrototypeOf,
} from "../../base/intrinsics.ts";
import { weakRef } from "../probe-toolkit.ts";
import { isCollection, kindOf, ownValue } from "../reflection.ts";
import type { Undo } from "../wrapping.ts";

/** `key` and `value` are unknown for a Map or Set, whose adding method is only seen being looked up, and `value` for an insertion. */
export type OnAdd = (boundary: object, key?: PropertyKey, value?: unknown) => void;

const { create } = Object;
const { get, set } = Reflect;
const { iterator: ITERATOR } = Symbol;

function isAddingMethod(key: PropertyKey): boolean {
  return key === "set" || key === "add" || key === "getOrInsert" || key === "getOrInsertComputed";
}

export function isCopyingMethod(key: PropertyKey): boolean {
  return key === ITERATOR || key === "concat" || key === "slice" || key === "toSpliced" || key === "union";
}

/** `unshift` and `splice` lengthen an array with the element that was its last. */
function isMovedUp(holder: object, key: PropertyKey, value: unknown): boolean {
  return isArray(holder) && typeof key === "string" && ownValue(holder, +key - 1) === value;
}

/** Puts a Proxy into an object's prototype chain. Null where the prototype cannot be changed. */
function interpose(ref: WeakRef<object>, handler: ProxyHandler<object>): Undo | null {
  const original = getPrototypeOf(deref(ref) as object);
  const trap = new NativeProxy(create(original), bare(handler));
  if (!setPrototypeOf(deref(ref) as object, trap)) return null;
  return () => {
    const trapped = deref(ref);
    if (trapped && getPrototypeOf(trapped) === trap) setPrototypeOf(trapped, original);
  };
}

/** Reports each look-up of one of an object's inherited methods. */
export function trapLookups(
  holder: object,
  onLookup: (boundary: object, key: PropertyKey) => void,
): Undo | null {
  function onGet(target: object, key: PropertyKey, receiver: unknown): unknown {
    quietly(() => onLookup(onGet, key));
    return get(target, key, receiver);
  }
  return interpose(weakRef(holder), { get: onGet });
}

/**
 * Reports additions to one array, object or collection. An assignment to a key that it lacks, as `push` makes,
 * goes up its prototype chain. `beforeUse` is called ahead of any method of a collection.
 */
export function trapAdditions(holder: object, onAdd: OnAdd, beforeUse?: () => void): Undo | null {
  if (isCollection(kindOf(holder))) {
    return trapLookups(holder, (boundary, key) => {
      beforeUse?.();
      if (isAddingMethod(key)) onAdd(boundary);
    });
  }
  const ref = weakRef(holder);
  function onSet(target: object, key: PropertyKey, value: unknown, receiver: unknown): boolean {
    const done = set(target, key, value, receiver);
    const trapped = deref(ref);
    if (trapped && hasOwn(trapped, key))
      quietly(() => onAdd(onSet, key, isMovedUp(trapped, key, value) ? undefined : value));
    return done;
  }
  return interpose(ref, { set: onSet });
}
