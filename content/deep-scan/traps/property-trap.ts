import { define, deref, descriptorOf, hasOwn, isObject, quietly } from "../../base/intrinsics.ts";
import { behindProxies, weakRef } from "../probe-toolkit.ts";
import type { Undo } from "../wrapping.ts";

export interface PropertyObserver {
  onRead?(boundary: object): void;
  onWrite?(boundary: object, value: unknown): void;
}

/** The two accessors own the value. They are made apart from the undo, which must not keep it alive. */
function accessorsFor(
  initial: unknown,
  key: PropertyKey,
  ref: WeakRef<object>,
  observer: PropertyObserver,
): PropertyDescriptor {
  let value = initial;
  function get(): unknown {
    quietly(() => observer.onRead?.(get));
    return value;
  }
  function set(this: unknown, next: unknown): void {
    // An object that inherits the property gets one of its own, as it would from plain data.
    if (isObject(this) && behindProxies(this) !== deref(ref) && !quietly(() => hasOwn(this, key))) {
      define(this, key, { value: next, writable: true, enumerable: true, configurable: true });
      return;
    }
    value = next;
    quietly(() => observer.onWrite?.(set, next));
  }
  return { get, set };
}

function undoFor(
  ref: WeakRef<object>,
  key: PropertyKey,
  getter: WeakRef<object>,
  observer: PropertyObserver,
): Undo {
  return () => {
    observer.onRead = observer.onWrite = undefined;
    const owner = deref(ref);
    const get = owner && descriptorOf(owner, key)?.get;
    if (get && get === deref(getter)) define(owner, key, { value: get(), writable: true });
  };
}

/** Reports reads and writes of an own data property, by making it an accessor. Null where that cannot be undone. */
export function trapProperty(owner: object, key: PropertyKey, observer: PropertyObserver): Undo | null {
  const descriptor = quietly(() => descriptorOf(owner, key));
  if (!descriptor?.writable || !descriptor.configurable) return null;
  const ref = weakRef(owner);
  const accessors = accessorsFor(descriptor.value, key, ref, observer);
  if (!quietly(() => define(owner, key, accessors))) return null;
  return undoFor(ref, key, weakRef(accessors.get as object), observer);
}
