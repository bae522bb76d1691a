import type { ProbeClient } from "../protocol/probe-client.ts";
import type { Shim } from "../protocol/shims.ts";

export interface ShimsState {
  shims: readonly Shim[];
}

export const NO_SHIMS: ShimsState = { shims: [] };

export async function pullShims(client: ProbeClient, previous: ShimsState): Promise<ShimsState> {
  const shims = await client.finish("shims", {});
  return JSON.stringify(shims) === JSON.stringify(previous.shims) ? previous : { shims };
}
