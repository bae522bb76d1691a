import type { Shim } from "../protocol/shims.ts";

export interface ShimsState {
  shims: readonly Shim[];
}

export const NO_SHIMS: ShimsState = { shims: [] };

export function withShims(previous: ShimsState, shims: Shim[]): ShimsState {
  return JSON.stringify(shims) === JSON.stringify(previous.shims) ? previous : { shims };
}
