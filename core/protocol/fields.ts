import * as v from "valibot";
import { MAX_TEXT_CHARACTERS } from "./wire.ts";

export const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
export const id = count;
/** Milliseconds since the page's time origin. */
export const time = v.pipe(v.number(), v.finite());
/** The probe cuts text at `MAX_TEXT_CHARACTERS` and may add quotes and an ellipsis. */
export const text = v.pipe(v.string(), v.maxLength(MAX_TEXT_CHARACTERS + 20));
/** An index into the page's stack table; null where no stack was taken. */
export const stackId = v.nullable(id);
export type StackId = number | null;

export function listOf<Item extends v.GenericSchema>(
  item: Item,
  most: number,
): v.GenericSchema<v.InferInput<Item>[], v.InferOutput<Item>[]> {
  return v.pipe(v.array(item), v.maxLength(most));
}

/** One probe method: what it takes, and the schema that what it sends must pass to become its reply. */
export interface Method<Params, Reply, Sent = unknown> {
  readonly reply: v.GenericSchema<Sent, Reply>;
  /** Never set: it only carries the type. */
  readonly params?: Params;
}

export function method<Params>(): <Reply, Sent>(
  reply: v.GenericSchema<Sent, Reply>,
) => Method<Params, Reply, Sent> {
  return (reply) => ({ reply });
}

export type NoParams = Record<string, never>;
