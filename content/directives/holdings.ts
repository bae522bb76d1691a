import type { HoldingKind } from "../../core/protocol/directives.ts";
import { SafeMap, SafeWeakMap } from "../base/containers.ts";
import { deref, isObject, toText } from "../base/intrinsics.ts";
import { readers } from "../collections/readers.ts";
import type { Tracked } from "../collections/registry.ts";
import { identify } from "../values/handles.ts";

/** Something that a binding's callback started or added. */
export interface Holding {
  readonly kind: HoldingKind;
  readonly label: string;
  readonly stack: number | null;
  /** The interval's callback, the listener, the observer or the collection. */
  readonly owner: WeakRef<object> | undefined;
  /** What the owner has it under: an id, an event type, the observed node or the entry's key. */
  readonly key: unknown;
  readonly print: string;
  readonly tracked: Tracked | undefined;
  /** It began during unload, and so is not left over from load. */
  readonly isLate: boolean;
}

/** The holding that is in force for each print. Starting the same thing again replaces it. */
export const inForce = new SafeMap<string, Holding>();
/** An owner that loses its number loses all its holdings at once. */
export const ownerNumbers = new SafeWeakMap<object, number>();
let lastNumber = 0;

/** Stands for an owner and a key without holding either. An interval's id needs no owner. */
export function printOf(owner: object | undefined, key: unknown): string {
  if (owner && !ownerNumbers.has(owner)) ownerNumbers.set(owner, ++lastNumber);
  return `${owner ? ownerNumbers.get(owner) : 0} ${typeof key} ${isObject(key) ? identify(key) : toText(key)}`;
}

/** What was stopped in a way that went unseen shows when its owner is collected. */
export function isActive(holding: Holding): boolean {
  const { kind, tracked, print } = holding;
  const owner = holding.owner && deref(holding.owner);
  if (!owner || inForce.get(print) !== holding) return false;
  const key = isObject(holding.key) ? deref(holding.key as WeakRef<object>) : holding.key;
  if (kind === "entry") return readers[(tracked as Tracked).site.kind].has(owner, key);
  return kind !== "observer" || printOf(owner, key) === print;
}

export function release(holding: Holding): void {
  if (inForce.get(holding.print) === holding) inForce.delete(holding.print);
}
