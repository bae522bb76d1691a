import type { ProbeClient } from "../protocol/probe-client.ts";

export type DirectivesState = Record<string, never>;

export const NO_DIRECTIVES: DirectivesState = {};

export async function pullDirectives(
  _client: ProbeClient,
  previous: DirectivesState,
): Promise<DirectivesState> {
  return previous;
}
