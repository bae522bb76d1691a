import { RETENTION_LIMITS } from "../../../core/retainers/limits.ts";
import type { Definition, Reading } from "../../../core/retainers/protocol.ts";
import { List } from "../../deep-scan/probe-toolkit.ts";
import type { Hop } from "../chain.ts";
import type { ScannedHeap } from "../retained.ts";
import { definitionOf, pageFunction } from "../shapes.ts";

export interface Growth {
  /** From the root to the holder; empty where no way was found. */
  hops: List<Hop>;
  /** A few of the objects that were gained. */
  samples: List<object>;
  heap: ScannedHeap;
}

/** What one framework's internals mean. It goes by the shapes of objects, which a minifier leaves alone. */
export interface Framework {
  /** Whether an object is of one of its own classes, whose names tell its users nothing. */
  owns(value: object): boolean;
  /** What piles up, if it is this framework's. */
  readPile(growth: Growth): Reading | null;
  /** Where a holder of the user's is, if the way to it leads through this framework. */
  readPlace?(growth: Growth): Reading | null;
}

export interface Pile {
  /** The first hop into the framework's internals; negative where the way has none. */
  from: number;
  subject: string;
  remedy: string;
  callbacks?: List<unknown>;
  isAddedByCallback?: boolean;
}

export function pileReading({ hops, heap }: Growth, pile: Pile): Reading {
  const { from, subject, remedy, callbacks = new List(), isAddedByCallback = false } = pile;
  const defined = callbacks
    .filter(pageFunction)
    .slice(0, RETENTION_LIMITS.callbacks)
    .map((callback) => definitionOf(callback, heap) as Definition);
  return {
    ...placeReading({ from: 0, to: 0, subject }),
    pile: { holderSteps: from < 0 ? hops.length : from, remedy, callbacks: defined, isAddedByCallback },
  };
}

export function placeReading(place: Pick<Reading, "from" | "to"> & Partial<Reading>): Reading {
  return {
    from: place.from,
    to: place.to,
    steps: place.steps ?? new List(),
    subject: place.subject ?? "",
    pile: null,
  };
}
