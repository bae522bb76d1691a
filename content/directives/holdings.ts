import type { HoldingKind } from "../../core/protocol/directives.ts";
import { SafeMap } from "../base/containers.ts";
import { isObject, toText } from "../base/intrinsics.ts";
import { internStack } from "../base/stacks.ts";
import { type Ref, referent } from "../base/weak-refs.ts";
import { readers } from "../collections/readers.ts";
import type { Tracked } from "../collections/tracked.ts";
import { type Acquisition, isHeld } from "../resources/ledger.ts";
import { identify } from "../values/handles.ts";
import { ownValue } from "../values/reflection.ts";

/** Something that a binding's callback started or added. */
export interface Holding {
  readonly kind: HoldingKind;
  readonly label: string;
  /** As printed, or its id in the stack table. */
  readonly stack: string | number | null;
  /** For a resource. */
  readonly acquisition?: Acquisition;
  /** An entry's collection, or the subscription. */
  readonly object?: Ref;
  readonly tracked?: Tracked;
  /** For an entry: its key, weakly if that is an object, and what `printOf` makes of it. */
  readonly key?: unknown;
  readonly print?: string;
  /** It began during unload, and so is not left over from load. */
  isLate?: boolean;
  /** The print of the effect that started it, if that returned no clean-up. */
  effect?: number | null;
}

/** The holding that is in force for each entry. Adding the same key again replaces it. */
export const inForce = new SafeMap<string | undefined, Holding>();

/** Stands for an entry without holding its collection or its key. */
export function printOf({ id }: Tracked, key: unknown): string {
  return `${id} ${typeof key} ${isObject(key) ? identify(key) : toText(key)}`;
}

export function isActive(holding: Holding): boolean {
  const { acquisition, tracked, key, print } = holding;
  if (acquisition) return isHeld(acquisition);
  const object = referent(holding.object);
  if (!tracked) return ownValue(object, "closed") === false;
  if (!object) return false;
  const { has } = readers[tracked.site.kind];
  return inForce.get(print) === holding && has(object, isObject(key) ? referent(key as Ref) : key);
}

/** Most are released soon, so a stack enters the table only once it is asked for. */
export function stackOf({ stack }: Holding): number | null {
  return typeof stack === "string" ? internStack(stack) : stack;
}

export function release(holding: Holding): void {
  if (inForce.get(holding.print) === holding) inForce.delete(holding.print);
}
