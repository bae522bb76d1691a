import type { StackId } from "../protocol/fields.ts";
import type { ProbeClient } from "../protocol/probe-client.ts";
import { CAPS, HUNT_STACK_ROOM, MAX_STACK_CHARACTERS } from "../protocol/wire.ts";

/** An entry of one line is a frame. A longer one lists the ids of a stack's frames. */
export type StackTable = readonly string[];

/** More than the probe takes, so that a page cannot make one entry swell. */
const MOST_FRAMES = 100;

export function hasCallers(entry: string): boolean {
  return entry.includes("\n");
}

/** As the engine printed it; empty if the table lacks it. */
export function stackAt(table: StackTable, id: StackId | undefined): string {
  const entry = table[id ?? -1] ?? "";
  if (!hasCallers(entry)) return entry;
  const frames = entry.trimEnd().split("\n", MOST_FRAMES);
  return frames
    .map((frame) => table[Number(frame)] ?? "")
    .join("\n")
    .slice(0, MAX_STACK_CHARACTERS);
}

/** Extends `known` to at least `total` entries, as far as the probe has them. */
export async function pullStacks(client: ProbeClient, known: StackTable, total: number): Promise<StackTable> {
  if (known.length >= total) return known;
  const table = [...known];
  // Counting one more for each keeps a page from sending empty entries without end.
  const weigh = (batch: StackTable): number => batch.reduce((sum, { length }) => sum + length + 1, 0);
  let characters = weigh(known);
  while (table.length < total && characters < (HUNT_STACK_ROOM + 2) * CAPS.stackCharacters) {
    const batch = await client.call("stacks", { from: table.length });
    if (batch.length === 0) break;
    table.push(...batch);
    characters += weigh(batch);
  }
  return table;
}
