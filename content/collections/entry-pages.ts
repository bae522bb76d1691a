import type { Entry } from "../../core/protocol/collections.ts";
import type { ParamsOf, ReplyOf } from "../../core/protocol/methods.ts";
import type { CollectionRef } from "../../core/protocol/values.ts";
import { MAX_PAGE_ROWS } from "../../core/protocol/wire.ts";
import { List } from "../base/containers.ts";
import { min } from "../base/intrinsics.ts";
import { Refusal } from "../base/refusal.ts";
import { gatherRows } from "../base/unfinished-rows.ts";
import { brandOf, isNativeKind } from "../values/brands.ts";
import { openHandle, stillAlive } from "../values/open-handle.ts";
import { firstProperties } from "../values/properties.ts";
import { preview } from "../values/typed-preview.ts";
import { originOf } from "./entry-origins.ts";
import { isWeakKind, type Reader, readers } from "./readers.ts";
import { collectionById, registry } from "./registry.ts";
import type { Tracked } from "./tracked.ts";
import { Walker } from "./walk.ts";

const SHOWN_PROPERTIES = 20;
const walker = new Walker();

function open(ref: CollectionRef): { collection: object; reader: Reader; tracked: Tracked | undefined } {
  const collection = "instance" in ref ? stillAlive(collectionById(ref.instance)) : openHandle(ref.handle);
  const tracked = registry.get(collection);
  if (tracked) return { collection, tracked, reader: readers[tracked.site.kind] };
  const brand = brandOf(collection);
  if (!isNativeKind(brand)) throw new Refusal("It is not a collection.");
  return { collection, tracked, reader: readers[brand] };
}

export function entryPage(request: ParamsOf<"entries">): ReplyOf<"entries"> {
  const { collection, reader, tracked } = open(request.collection);
  const wanted = min(request.limit, MAX_PAGE_ROWS);
  const rows = gatherRows<Entry>(request, (rows) =>
    walker.walk(collection, reader, request.offset + rows.length, (key) => {
      const origin = tracked && originOf(tracked, key);
      rows.push({
        key: preview(key),
        value: reader.get ? preview(reader.get(collection, key)) : undefined,
        addedAt: origin?.at,
        addStack: origin?.stack ?? undefined,
      });
      return rows.length < wanted;
    }),
  );
  if (!rows) return null;
  const size = reader.size(collection);
  // A weak collection's size may be an estimate, and only the keys that were seen can be listed.
  const total = tracked && isWeakKind(tracked.site.kind) ? (tracked.weakKeys?.seen.slotCount ?? 0) : size;
  return {
    self: preview(collection),
    total,
    rows,
    properties: firstProperties(collection, SHOWN_PROPERTIES),
  };
}

export function entryPart(ref: CollectionRef, index: number, part: "key" | "value"): unknown {
  const { collection, reader } = open(ref);
  const found = new List<unknown>();
  const take = (key: unknown): boolean => {
    found.push(part === "value" && reader.get ? reader.get(collection, key) : key);
    return false;
  };
  while (!walker.walk(collection, reader, index, take));
  if (found.length === 0) throw new Refusal("That entry is no longer there.");
  return found[0];
}

/** Null if the collection is not tracked, or the entry's origin is not known. */
export function addStackOf(collection: object, key: unknown): number | null {
  const tracked = registry.get(collection);
  return (tracked && originOf(tracked, key)?.stack) ?? null;
}
