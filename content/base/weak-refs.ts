import { bare, deref, isObject, NativeWeakRef } from "./intrinsics.ts";

export type Ref = WeakRef<object> | undefined;

/** Cut off from `Object.prototype`, so that a deep scan does not list the probe's references. */
class OwnRef extends NativeWeakRef<object> {}
bare(OwnRef.prototype);

export function weakly(value: unknown): Ref {
  return isObject(value) ? new OwnRef(value) : undefined;
}

/** What a reference points at, if there is one and that still lives. */
export function referent<T extends WeakKey>(ref: WeakRef<T> | undefined): T | undefined {
  return ref && deref(ref);
}
