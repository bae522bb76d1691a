import { CAPS } from "../../core/protocol/wire.ts";
import type { Weighted } from "../base/budget.ts";
import { isAtCap } from "../base/caps.ts";
import { EnumerableWeakMap } from "../base/enumerable-weak-map.ts";
import { gcEpoch } from "../base/gc-epoch.ts";
import { registry } from "./registry.ts";
import type { Tracked, WeakKeys } from "./tracked.ts";

/** So that one busy collection cannot use up the cap. */
const SHARES = 4;

let total = 0;
let countedEpoch = -1;

function recount(): void {
  countedEpoch = gcEpoch;
  total = 0;
  registry.forEach(({ weakKeys }) => {
    weakKeys?.seen.prune();
    total += weakKeys?.seen.slotCount ?? 0;
  });
}

function isFull({ seen }: WeakKeys): boolean {
  const crowded = total >= CAPS.weakKeys || seen.slotCount * SHARES >= CAPS.weakKeys;
  if (crowded && countedEpoch !== gcEpoch) recount();
  return isAtCap("weakKeys", total) || isAtCap("weakKeys", seen.slotCount * SHARES);
}

/** Remembers a key weakly, and answers with its sample for a `Budget` to weigh. */
export function noteWeakKey(tracked: Tracked, key: WeakKey): Weighted | undefined {
  tracked.weakKeys ??= { seen: new EnumerableWeakMap(), partial: false };
  const { weakKeys } = tracked;
  if (isFull(weakKeys)) {
    weakKeys.partial = true;
    return undefined;
  }
  total++;
  return weakKeys.seen.set(key, { weight: 1 }).value;
}
