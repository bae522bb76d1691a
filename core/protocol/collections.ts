import * as v from "valibot";
import { count, id, listOf, method, stackId, text, time } from "./fields.ts";
import { type CollectionRef, Preview, Property } from "./values.ts";
import { CAPS, MAX_PAGE_ROWS, NATIVE_KINDS } from "./wire.ts";

export const CollectionKind = v.picklist([...NATIVE_KINDS, "Shim"]);
export type CollectionKind = v.InferOutput<typeof CollectionKind>;

/** What a look through one collection's entries found. */
export const Contents = v.object({
  scanned: count,
  /** Entries that hold a detached element: as the key, as the value, or in a property of either. */
  detachedKeys: count,
  detachedValues: count,
  detachedWithin: count,
  /** How many of those it already held before the last two full garbage collections, which it outlived. */
  detachedSurvived: count,
  /** The tag that the detached elements share, if they share one. */
  detachedTag: v.nullable(text),
  /** Entries whose key or value is a WeakRef, and those among them whose target is gone. */
  weakRefs: count,
  deadRefs: count,
  /** In a collection that has grown: keys that are classes or functions, and whose source no other key has. */
  codeKeys: v.optional(count),
  /** The stack that added most of the detached entries, or else most of all entries. */
  addStack: stackId,
  /** A few keys, those of detached entries first. */
  samples: listOf(text, 5),
  /** Sites of the collections that its entries hold. */
  holdsSites: listOf(id, 20),
});
export type Contents = v.InferOutput<typeof Contents>;

export const InstanceSummary = v.object({
  id,
  /** For weak kinds, the keys known to be alive. */
  size: count,
  estimated: v.boolean(),
  bornAt: time,
  createdStack: stackId,
  /** The last stack seen adding an entry. */
  addStack: stackId,
  /** The directive or component that last added an entry. */
  owner: v.optional(id),
  /** Whether it has outlived a full garbage collection. */
  settled: v.boolean(),
  peak: count,
  /** On how many separate occasions it reached a new peak, over `growingFor` milliseconds. */
  rises: count,
  growingFor: time,
  /** On how many separate occasions since the last peak it gained entries without passing it. */
  stalls: count,
  contents: v.nullable(Contents),
});
export type InstanceSummary = v.InferOutput<typeof InstanceSummary>;

/** The living collections made by one line of code. */
export const SiteSummary = v.object({
  id,
  kind: CollectionKind,
  /** A subclass's own name. */
  className: v.nullable(text),
  stack: stackId,
  /** Its creation went unseen, so `stack` is where it was first seen growing. */
  adopted: v.boolean(),
  live: count,
  entries: count,
  /** The part of `live` and `entries` that has outlived a full garbage collection. */
  settledLive: count,
  settledEntries: count,
  /** Sampling took part in these counts. */
  estimated: v.boolean(),
  /** Entries with detached elements: those that have outlived two garbage collections, and the rest. */
  detachedSurvived: count,
  detachedFresh: count,
  /** The instances most worth a look: the largest, the longest growing, the one with most detached elements. */
  notable: listOf(InstanceSummary, 3),
});
export type SiteSummary = v.InferOutput<typeof SiteSummary>;

export const Entry = v.object({
  key: Preview,
  /** Absent for sets. */
  value: v.optional(Preview),
  addedAt: v.optional(time),
  addStack: v.optional(id),
});
export type Entry = v.InferOutput<typeof Entry>;

/** Long work comes in slices: a reply of null means "not done, ask again". */
export const collectionMethods = {
  /** Counts everything afresh, and answers with the sites that changed after the census numbered `since`. */
  census: method<{ since: number; restart: boolean }>()(
    v.nullable(v.object({ census: count, changed: count, alive: listOf(id, CAPS.sites) })),
  ),
  /** The changed sites of the last census, by position. */
  sites: method<{ since: number; offset: number }>()(listOf(SiteSummary, MAX_PAGE_ROWS)),
  /** A site's instances, largest first as of the last census. */
  instances: method<{ site: number; offset: number; limit: number }>()(
    v.object({ total: count, rows: listOf(InstanceSummary, MAX_PAGE_ROWS) }),
  ),
  /** Entries in insertion order. `properties` are own properties, which are not entries. */
  entries: method<{ collection: CollectionRef; offset: number; limit: number }>()(
    v.nullable(
      v.object({
        self: Preview,
        total: count,
        rows: listOf(Entry, MAX_PAGE_ROWS),
        properties: listOf(Property, MAX_PAGE_ROWS),
      }),
    ),
  ),
  /** The collections that have this object as a key or a value. */
  holders: method<{ handle: number }>()(
    v.nullable(listOf(v.object({ site: id, instance: id, as: v.picklist(["key", "value"]) }), MAX_PAGE_ROWS)),
  ),
  /** Pauses in the debugger at this instance's next new entry; null cancels. */
  breakOnAdd: method<{ instance: number | null }>()(v.null()),
};
