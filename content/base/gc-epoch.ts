import { deref, NativeWeakRef, quietly, uncurry } from "./intrinsics.ts";

const NativeArrayBuffer = ArrayBuffer;
const register = uncurry(FinalizationRegistry.prototype.register);
const INVITATION_BYTES = 256 * 2 ** 20;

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
  sentinel = new NativeWeakRef(doomed);
  register(finalizer, doomed, undefined);
  return gcEpoch;
}

/** Engines answer a jump in external memory with a full collection. The untouched buffers take no real memory. */
export function inviteGc(): void {
  for (let round = 0; round < 2; round++) quietly(() => new NativeArrayBuffer(INVITATION_BYTES));
}
