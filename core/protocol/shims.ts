import * as v from "valibot";
import { count, id, listOf, method, type NoParams, stackId, text, time } from "./fields.ts";
import { Preview } from "./values.ts";
import { CAPS, MAX_PAGE_ROWS, NATIVE_KINDS } from "./wire.ts";

/** Where a shim keeps its entries. `unknown` is a replaced global that has not given that away. */
export const ShimDesign = v.picklist([
  "parallel-arrays",
  "buckets",
  "pair-property",
  "value-property",
  "hidden-locker",
  "hidden-record",
  "value-of",
  "central-cache",
  "element-data",
  "unknown",
]);
export type ShimDesign = v.InferOutput<typeof ShimDesign>;

/**
 * Why an entry is suspected. `detached`: the shim holds a removed element that outlived a garbage
 * collection. `orphaned`: the key is gone and its value is still in a central cache. `outliving`: the map is
 * gone and its value is still on the key. `piled`: one key carries the values of many maps that were not seen.
 */
export const KeyFault = v.picklist(["detached", "orphaned", "outliving", "piled"]);
export type KeyFault = v.InferOutput<typeof KeyFault>;

/** A shim's instances that were first filled by the same line. */
export const ShimUse = v.object({
  /** Their site among the collections; null where the maps themselves cannot be seen. */
  site: v.nullable(id),
  instances: count,
  keys: count,
  /** Entries for each `KeyFault`; `piled` is the most values on one key, however few. */
  detached: count,
  orphaned: count,
  outliving: count,
  piled: count,
  /** Entries that the next garbage collection may show to be at fault. */
  unsettled: count,
  /** The stack that added most of the entries at fault, or else most of all entries. */
  addStack: stackId,
  /** A few keys, those at fault first. */
  samples: listOf(text, 5),
});
export type ShimUse = v.InferOutput<typeof ShimUse>;

export const Shim = v.object({
  id,
  design: ShimDesign,
  /** Its class or function name, if it has one. */
  name: text,
  /** The global that it stands in for. */
  replaces: v.optional(v.picklist(NATIVE_KINDS)),
  /** How its cache or one of its instances is reached from the global object. */
  path: v.optional(text),
  /** The name of a property that it left on a key. */
  mark: v.optional(text),
  /** The property that holds its array of keys, or its cache. */
  field: v.optional(text),
  /** A stack whose first frame is in its source. */
  definedStack: stackId,
  /** A handle for its constructor, for the object that holds its cache, or else for its `set`. */
  definition: v.optional(id),
  /** Not all of its keys are known. */
  partial: v.boolean(),
  uses: listOf(ShimUse, MAX_PAGE_ROWS),
});
export type Shim = v.InferOutput<typeof Shim>;

export const ShimKey = v.object({
  key: Preview,
  value: v.optional(Preview),
  fault: v.optional(KeyFault),
  /** When the probe first saw it, which is when it was added if there is a stack. */
  seenAt: time,
  addStack: stackId,
});
export type ShimKey = v.InferOutput<typeof ShimKey>;

export const shimMethods = {
  /** Looks for shims and judges every entry, in slices. */
  shims: method<NoParams>()(v.nullable(listOf(Shim, CAPS.shims))),
  /** One shim's entries as of the last `shims`, oldest first; `suspected` keeps only those at fault. */
  shimKeys: method<{ shim: number; suspected: boolean; offset: number; limit: number }>()(
    v.object({ total: count, rows: listOf(ShimKey, MAX_PAGE_ROWS) }),
  ),
  /** The shim that an array of keys or values, a cache, a map or a marked key belongs to. */
  shimOwning: method<{ handle: number }>()(v.nullable(id)),
  /** Takes over an array of the `PrivateStore`s that a deep scan found. */
  adoptShims: method<{ handle: number }>()(v.null()),
};

/** What only a debugger can reach, in the form that `adoptShims` takes. */
export interface PrivateStore {
  /** A map, or an object with a central cache. */
  holder: object;
  /** For a map whose arrays are in a closure: its keys, the name of their variable, and its values. */
  array?: unknown[];
  variable?: string;
  values?: unknown[];
  /** For a central cache: the property that holds a key's id, and every living object that has one. */
  mark?: string;
  marked?: object[];
}
