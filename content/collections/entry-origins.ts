import { CAPS } from "../../core/protocol/wire.ts";
import { isAtCap } from "../base/caps.ts";
import { dropOldest, SafeMap } from "../base/containers.ts";
import { bare, isObject, now, round, sliceText } from "../base/intrinsics.ts";
import { identify, identityOf } from "../values/handles.ts";
import type { Tracked } from "./tracked.ts";

class Origin {
  readonly stack: number | null;
  readonly at = round(now());

  constructor(stack: number | null) {
    this.stack = stack;
  }
}
// A hunt lists only what inherits from `Object.prototype`, and would see these pile up.
bare(Origin.prototype);

export const origins = new SafeMap<string, Origin>();

/** Stands for a key without holding it. Two long strings may share one, which at worst misplaces an origin. */
function fingerprint(tracked: Tracked, key: unknown, numberFor: typeof identityOf): string | undefined {
  if (isObject(key)) {
    const identity = numberFor(key);
    return identity === undefined ? undefined : `${tracked.id}o${identity}`;
  }
  if (typeof key === "number") return `${tracked.id}n${key}`;
  if (typeof key !== "string") return undefined;
  return `${tracked.id}s${key.length > 48 ? key.length + sliceText(key, 0, 24) + sliceText(key, -24) : key}`;
}

export function noteOrigin(tracked: Tracked, key: unknown, stack: number | null): void {
  const print = fingerprint(tracked, key, identify);
  if (print === undefined) return;
  if (isAtCap("entryOrigins", origins.size)) dropOldest(origins, CAPS.entryOrigins / 10);
  origins.set(print, new Origin(stack));
}

/** When and where an entry was added, if that was recorded and is still remembered. */
export function originOf(tracked: Tracked, key: unknown): Origin | undefined {
  const print = fingerprint(tracked, key, identityOf);
  return print === undefined ? undefined : origins.get(print);
}
