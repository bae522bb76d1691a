import { deref, is, isObject, NativeWeakRef } from "../base/intrinsics.ts";
import type { Family } from "./families.ts";
import { List } from "./probe-toolkit.ts";
import { identitiesIn, type Kind } from "./reflection.ts";

/** An entry that is remembered without being kept alive. */
type Remembered = { ref: WeakRef<object> } | { ref: null; primitive: unknown };

/** An array, object or collection that has grown in every cycle so far. */
export interface Holder {
  ref: WeakRef<object>;
  readonly kind: Kind;
  readonly sizes: List<number>;
  /** For one that each cycle replaces with a larger copy: its first and last entries, to know the copy by. */
  ends: { first: Remembered; last: Remembered } | null;
  /** The last survey reached new objects through it. */
  explains: boolean;
  /** The printed stack that adds its entries; empty until a trap has seen it. */
  stack: string;
}

/** An object that the latest survey saw for the first time. */
export interface Newcomer {
  value: object;
  kind: Kind;
  size: number;
  family: Family | null;
}

function remember(entry: unknown): Remembered {
  return isObject(entry) ? { ref: new NativeWeakRef(entry) } : { ref: null, primitive: entry };
}

function isRemembered(remembered: Remembered, entry: unknown): boolean {
  return is(remembered.ref ? deref(remembered.ref) : remembered.primitive, entry);
}

function endsOf(entries: List<unknown>): Holder["ends"] {
  return { first: remember(entries[0]), last: remember(entries.at(-1)) };
}

export function newHolder(value: object, kind: Kind, before: number, size: number): Holder {
  const sizes = new List<number>();
  sizes.push(before, size);
  return { ref: new NativeWeakRef(value), kind, sizes, ends: null, explains: false, stack: "" };
}

export function lastSize({ sizes }: Holder): number {
  return sizes.at(-1) ?? 0;
}

export function gainOf(holder: Holder): number {
  return lastSize(holder) - (holder.sizes[0] ?? 0);
}

/** After the first cycle: a newcomer may be a copy if a smaller member of its family has gone. */
export function asCopy({ value, kind, size, family }: Newcomer): Holder | null {
  if (!family || size < 2 || kind === "function" || kind === "node") return null;
  if (family.shape === "instance" && kind === "Object") return null;
  let before = 0;
  family.sizesBefore.forEach((count, earlier) => {
    if (earlier < size && earlier > before && (family.sizes.get(earlier) ?? 0) < count) before = earlier;
  });
  if (before === 0) return null;
  return { ...newHolder(value, kind, before, size), ends: endsOf(identitiesIn(value, kind)) };
}

/** After later cycles: moves on to the larger copy that took a holder's place, if there is one. */
export function followCopy(holder: Holder, newcomers: List<Newcomer>): boolean {
  const { ends, kind } = holder;
  if (!ends || deref(holder.ref)) return false;
  for (const newcomer of newcomers) {
    if (newcomer.kind !== kind || newcomer.size <= lastSize(holder)) continue;
    const entries = identitiesIn(newcomer.value, kind);
    if (!isRemembered(ends.first, entries[0]) && !isRemembered(ends.last, entries.at(-1))) continue;
    holder.ref = new NativeWeakRef(newcomer.value);
    holder.ends = endsOf(entries);
    holder.sizes.push(newcomer.size);
    return true;
  }
  return false;
}
