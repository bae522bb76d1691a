import type { Reading } from "../../../core/retainers/protocol.ts";
import { List } from "../../deep-scan/probe-toolkit.ts";
import type { Hop } from "../chain.ts";
import type { ScannedHeap } from "../retained.ts";
import { definitionOf } from "../shapes.ts";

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
  callback?: unknown;
}

export function pileReading({ hops, heap }: Growth, { from, subject, remedy, callback }: Pile): Reading {
  return {
    ...placeReading({ from: 0, to: 0, subject }),
    pile: {
      holderSteps: from < 0 ? hops.length : from,
      remedy,
      callback: typeof callback === "function" ? definitionOf(callback, heap) : undefined,
    },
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
