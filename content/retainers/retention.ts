import type { Retention } from "../../core/retainers/protocol.ts";
import { describePath } from "../deep-scan/path-text.ts";
import type { Retained, ScannedHeap } from "./retained.ts";

export function describeRetention({ holder }: Retained, heap: ScannedHeap): Retention {
  const links = { get: (value: object) => heap.linkTo(value) } as Parameters<typeof describePath>[1];
  return { path: holder && describePath(holder, links) };
}
