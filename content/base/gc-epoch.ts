import {
  type AnyFunction,
  deref,
  later,
  NativeWeakRef,
  quietly,
  root,
  setPrototypeOf,
  uncurry,
} from "./intrinsics.ts";

const NativeArrayBuffer = ArrayBuffer;
const register = uncurry(FinalizationRegistry.prototype.register);
const transfer = uncurry(ArrayBuffer.prototype.transfer as AnyFunction);
const isFirefox = "InternalError" in root;
/** A quarter of this is ignored by a page with a heap of 100 MB. */
const INVITATION_BYTES = 2 ** 30;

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
  register(finalizer, doomed, undefined);
  return gcEpoch;
}

/** Firefox forgets a buffer that was freed, and collects at once when several are dropped in a row. */
function dropBuffers(): void {
  for (let round = 0; round < 4; round++) quietly(() => new NativeArrayBuffer(INVITATION_BYTES / 4));
}

function allocateAndFree(bytes: number): unknown {
  return quietly(() => transfer(new NativeArrayBuffer(bytes), 0));
}

/**
 * Engines answer a jump in external memory with an incremental full collection. The untouched buffer takes
 * no real memory, and is freed at once so that the next invitation is a jump too.
 */
export function inviteGc(): void {
  // In a task of its own, since this one has looked at the sentinel and so keeps it alive.
  if (isFirefox) later(dropBuffers, 0);
  else allocateAndFree(INVITATION_BYTES) ?? allocateAndFree(INVITATION_BYTES / 4);
}
