import type { ReplyOf } from "../../core/protocol/methods.ts";
import { CAPS, MAX_PAGE_ROWS } from "../../core/protocol/wire.ts";
import { List } from "../base/containers.ts";
import type { Slot } from "../base/enumerable-weak-map.ts";
import { stillAlive } from "../base/refusal.ts";
import { isSliceOver } from "../base/slices.ts";
import { resolveHandle } from "../values/handles.ts";
import { END, type Reader, readers } from "./readers.ts";
import { registry, type Tracked } from "./registry.ts";

type Holders = NonNullable<ReplyOf<"holders">>;

let search: { handle: number; slots: IterableIterator<Slot<object, Tracked>>; found: Holders } | undefined;

function hasValue(collection: object, { get, keys }: Reader, wanted: object): boolean {
  if (!get) return false;
  const next = keys(collection);
  for (let key = next(), seen = 0; key !== END && seen < CAPS.scannedEntries; key = next(), seen++) {
    if (get(collection, key) === wanted) return true;
  }
  return false;
}

export function findHolders(handle: number): Holders | null {
  const wanted = stillAlive(resolveHandle(handle));
  if (search?.handle !== handle) search = { handle, slots: registry.slots(), found: new List() };
  const { slots, found } = search;
  for (const slot of slots) {
    const collection = registry.keyOf(slot);
    if (!collection) continue;
    const { site, id, weakKeys } = slot.value;
    const reader = readers[site.kind];
    const isKey = site.kind === "Shim" ? weakKeys?.seen.has(wanted) : reader.has(collection, wanted);
    if (isKey || hasValue(collection, reader, wanted)) {
      found.push({ site: site.id, instance: id, as: isKey ? "key" : "value" });
    }
    if (found.length >= MAX_PAGE_ROWS) break;
    if (isSliceOver()) return null;
  }
  search = undefined;
  return found;
}
