import { dropOldest, SafeMap, SafeWeakMap } from "../base/containers.ts";
import { deref, NativeWeakRef } from "../base/intrinsics.ts";

/** Far more than a panel shows at once; each new preview renews its handle. */
const MAX_HANDLES = 8_000;

const identities = new SafeWeakMap<WeakKey, number>();
const handed = new SafeMap<number, WeakRef<object>>();
let lastIdentity = 0;

/** The number that `identify` gave this object or symbol, if any. */
export function identityOf(value: WeakKey): number | undefined {
  return identities.get(value);
}

export function identify(value: WeakKey): number {
  let identity = identities.get(value);
  if (identity === undefined) {
    identity = ++lastIdentity;
    identities.set(value, identity);
  }
  return identity;
}

/** A number by which a client can name an object without keeping it alive. */
export function handleFor(value: object): number {
  const handle = identify(value);
  const ref = handed.get(handle) ?? new NativeWeakRef(value);
  handed.delete(handle);
  if (handed.size >= MAX_HANDLES) dropOldest(handed, MAX_HANDLES / 8);
  handed.set(handle, ref);
  return handle;
}

export function hasExpired(handle: number): boolean {
  return handle <= lastIdentity && !handed.has(handle);
}

export function resolveHandle(handle: number): object | undefined {
  const ref = handed.get(handle);
  return ref && deref(ref);
}
