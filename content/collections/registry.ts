import { CAPS } from "../../core/protocol/wire.ts";
import type { Weighted } from "../base/budget.ts";
import { isAtCap } from "../base/caps.ts";
import { EnumerableWeakMap } from "../base/enumerable-weak-map.ts";
import { gcEpoch } from "../base/gc-epoch.ts";
import { now, round } from "../base/intrinsics.ts";
import type { CreationSite } from "./creation-sites.ts";
import type { Tracked } from "./tracked.ts";

/** Part of the cap is kept for collections that prove themselves by growing. */
const ADOPTION_RESERVE = 2_000;
const PROLIFIC = 100;
const RECORDS_PER_DOUBLING = 300;

export const registry = new EnumerableWeakMap<object, Tracked>();
let lastId = 0;
let prunedEpoch = 0;

export function hasRoom(adopted: boolean): boolean {
  // Pruning early keeps a page that makes short-lived collections far below the cap.
  if (prunedEpoch !== gcEpoch && registry.slotCount > 2_000) {
    prunedEpoch = gcEpoch;
    registry.prune();
  }
  return !isAtCap("collections", registry.slotCount + (adopted ? 0 : ADOPTION_RESERVE));
}

/**
 * As the registry fills, each record of a prolific site stands for ever more collections, which keeps room
 * for other sites and keeps the counts true. Answers with the record that has taken this one on, if any.
 */
export function standIn({ recorded, latest }: CreationSite): Weighted | undefined {
  const isFull = !hasRoom(false);
  const most = 2 ** ((registry.slotCount - CAPS.collections / 2) / RECORDS_PER_DOUBLING);
  if (!latest || !(isFull || (recorded >= PROLIFIC && latest.weight < most))) return undefined;
  latest.weight++;
  return latest;
}

/** Starts to track a collection. One that was adopted has no `createdStack`. */
export function track(collection: object, site: CreationSite, createdStack: number | null = null): Tracked {
  site.recorded++;
  const tracked: Tracked = {
    id: ++lastId,
    site,
    createdStack,
    bornAt: round(now()),
    bornEpoch: gcEpoch,
    weight: 1,
    size: 0,
    addStack: null,
    owner: null,
    growth: undefined,
    // A weak collection that its constructor fills is adopted before its creation is seen.
    weakKeys: registry.get(collection)?.weakKeys,
    scan: undefined,
  };
  registry.set(collection, tracked);
  site.latest = tracked;
  return tracked;
}

export function collectionById(id: number): object | undefined {
  for (const slot of registry.slots()) if (slot.value.id === id) return registry.keyOf(slot);
  return undefined;
}
