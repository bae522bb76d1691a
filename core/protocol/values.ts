import * as v from "valibot";
import { count, id, listOf, method, text } from "./fields.ts";
import { MAX_PAGE_ROWS } from "./wire.ts";

/** A page value as one line of text, made without running page code. */
export const Preview = v.object({
  type: v.picklist([
    "undefined",
    "null",
    "boolean",
    "number",
    "bigint",
    "string",
    "symbol",
    "function",
    "array",
    "object",
    "element",
    "node",
    "collection",
    "weakref",
    "accessor",
    "collected",
  ]),
  text,
  /** Objects only: a weak reference for expanding, revealing and storing the value. */
  handle: v.optional(id),
  /** Nodes only: it is in no document. */
  detached: v.optional(v.boolean()),
});
export type Preview = v.InferOutput<typeof Preview>;

/** `name` is a property key, or an internal slot such as `[[Target]]`. */
export const Property = v.object({ name: text, value: Preview });
export type Property = v.InferOutput<typeof Property>;

/** A collection to page through: a tracked instance, or any value previewed as a "collection". */
export type CollectionRef = { instance: number } | { handle: number };

/** Where a value can be found again. Primitives have no handle, so they are named by their place. */
export type ValueRef =
  | { handle: number }
  | { owner: number; property: number }
  | { collection: CollectionRef; entry: number; part: "key" | "value" };

export const valueMethods = {
  /** Own properties by position; `ValueRef.property` is `offset` plus the row's index. Null asks for another slice. */
  properties: method<{ handle: number; offset: number; limit: number }>()(
    v.nullable(v.object({ total: count, rows: listOf(Property, MAX_PAGE_ROWS) })),
  ),
  /** Stores a value as a global for the Console, and answers with its name (`temp1`). */
  store: method<{ value: ValueRef }>()(text),
  /** Draws a box over an element; a null handle removes it. */
  highlight: method<{ handle: number | null }>()(v.null()),
};
