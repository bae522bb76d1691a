import { later, NativeArrayBuffer, quietly, root, transferBuffer } from "./intrinsics.ts";

const isFirefox = "InternalError" in root;
/** A quarter of this is ignored by a page with a heap of 100 MB. */
const INVITATION_BYTES = 2 ** 30;

/** Firefox forgets a buffer that was freed, and collects at once when several are dropped in a row. */
function dropBuffers(): void {
  for (let round = 0; round < 4; round++) quietly(() => new NativeArrayBuffer(INVITATION_BYTES / 4));
}

function allocateAndFree(bytes: number): unknown {
  return quietly(() => transferBuffer(new NativeArrayBuffer(bytes), 0));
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
