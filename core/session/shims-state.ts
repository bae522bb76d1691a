import type { ProbeClient } from "../protocol/probe-client.ts";

export type ShimsState = Record<string, never>;

export const NO_SHIMS: ShimsState = {};

export async function pullShims(_client: ProbeClient, previous: ShimsState): Promise<ShimsState> {
  return previous;
}
