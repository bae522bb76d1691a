import type { Contents } from "../../core/protocol/collections.ts";
import type { Weighted } from "../base/budget.ts";
import type { EnumerableWeakMap } from "../base/enumerable-weak-map.ts";
import type { CreationSite } from "./creation-sites.ts";

/** Kept by the probe, so that growth from before the panel opened counts too. */
export interface Growth {
  peak: number;
  rises: number;
  firstRiseAt: number;
  lastRiseAt: number;
  stalls: number;
  lastStallAt: number;
  /** The user had clicked or typed when its first rise came. */
  isInUse: boolean;
}

/** Weak collections cannot be listed, so the probe lists the keys that it saw going in. */
export interface WeakKeys {
  readonly seen: EnumerableWeakMap<WeakKey, Weighted>;
  /** Sampling or a cap has left keys out. */
  partial: boolean;
}

/** The last look through a collection's entries. */
export interface Scan {
  /** Null for a small collection with nothing to tell, as most are. */
  contents: Contents | null;
  at: number;
  size: number;
  gcEpoch: number;
  heldObjects: boolean;
  /** How many of its detached elements had outlived a garbage collection. */
  survivedOnce: number;
}

/** What the probe knows of one collection. It refers to no page object. */
export interface Tracked {
  readonly id: number;
  readonly site: CreationSite;
  readonly createdStack: number | null;
  readonly bornAt: number;
  readonly bornEpoch: number;
  /** How many collections this one stands for, itself included. */
  weight: number;
  /** As of the last census. */
  size: number;
  addStack: number | null;
  /** The directive or component that last added an entry. */
  owner: number | null;
  growth: Growth | undefined;
  weakKeys: WeakKeys | undefined;
  scan: Scan | undefined;
}
