import { deref, NativeWeakRef, setPrototypeOf, uncurry } from "./intrinsics.ts";

const register = uncurry(FinalizationRegistry.prototype.register);

/** How many full garbage collections have been noticed. */
export let gcEpoch = 0;
let sentinel: WeakRef<object> | undefined;
const finalizer = new FinalizationRegistry(() => void checkGcEpoch());

/**
 * Notices a full collection by the death of an object that nothing holds. Call it before looking through
 * WeakRefs: a look during marking spares garbage, and this spares the sentinel with it, so that such a
 * collection does not count.
 */
export function checkGcEpoch(): number {
  if (sentinel && deref(sentinel)) return gcEpoch;
  if (sentinel) gcEpoch++;
  const doomed = {};
  // V8's minor collections clear WeakRefs too, but spare a prototype: its shapes are in the old generation.
  // Not `Object.create`, whose inline cache in Firefox would keep it alive.
  setPrototypeOf({}, doomed);
  sentinel = new NativeWeakRef(doomed);
  register(finalizer, doomed, 0, finalizer);
  return gcEpoch;
}

/** A finalizer that runs in a frozen page evicts it from the back/forward cache. A later check registers one again. */
export function watchGcEpoch(): void {
  checkGcEpoch();
  addEventListener("pagehide", finalizer.unregister.bind(finalizer, finalizer));
}
