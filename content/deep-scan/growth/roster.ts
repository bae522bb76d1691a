import { isObject } from "../../base/intrinsics.ts";
import { type List, SafeMap, SafeWeakMap, unlisted } from "../probe-toolkit.ts";
import { keyOfText } from "../text-keys.ts";
import { isBlank } from "./blanks.ts";

/** In entries. A roster takes a walk through its holder in every cycle. */
export const LONGEST_ROSTER = 20_000;

function keyOf(primitive: unknown): unknown {
  return typeof primitive === "string" ? keyOfText(primitive) : primitive;
}

/**
 * When each of a holder's entries was first seen in it. A holder also has the entries of the view that is showing,
 * and only their age tells those from the leaked ones. It keeps no object alive.
 */
export class Roster {
  #objects = new SafeWeakMap<object, number>();
  #primitives = new SafeMap<unknown, number>();
  #firstCycle: number | undefined;
  #lastCycle = -1;
  #size = 0;
  #arrivals = 0;
  #departures = 0;

  /** The cycles take away at least half as many entries as they bring, so the newest may go as well. */
  get hasTurnover(): boolean {
    return this.#departures > 0 && this.#departures * 2 >= this.#arrivals;
  }

  /** Answers how many of the entries were there the last time too; undefined the first time. */
  update(entries: List<unknown>, cycle: number): number | undefined {
    const objects = new SafeWeakMap<object, number>();
    const primitives = new SafeMap<unknown, number>();
    const present = entries.filter((entry) => !isBlank(entry));
    let survivors = 0;
    for (let index = 0; index < present.length; index++) {
      const entry = present[index];
      const seenIn = this.#seenIn(entry) ?? cycle;
      if (seenIn < cycle) survivors++;
      if (isObject(entry)) objects.set(entry, seenIn);
      else primitives.set(keyOf(entry), seenIn);
    }
    this.#firstCycle ??= cycle;
    const isFirst = cycle === this.#firstCycle;
    if (!isFirst) {
      this.#arrivals += present.length - survivors;
      this.#departures += this.#size - survivors;
    }
    this.#objects = objects;
    this.#primitives = primitives;
    this.#size = present.length;
    this.#lastCycle = cycle;
    return isFirst ? undefined : survivors;
  }

  /** It came in the last cycle, or since. */
  isNewest(entry: unknown): boolean {
    return (this.#seenIn(entry) ?? this.#lastCycle) === this.#lastCycle;
  }

  /** Whether there is an entry for every cycle that it has watched, and not only of the last. */
  spansItsCycles(entries: List<unknown>): boolean {
    const firstCycle = this.#firstCycle ?? this.#lastCycle;
    const gained = entries.filter((entry) => (this.#seenIn(entry) ?? firstCycle) > firstCycle);
    return gained.length >= this.#lastCycle - firstCycle && gained.some((entry) => !this.isNewest(entry));
  }

  #seenIn(entry: unknown): number | undefined {
    return isObject(entry) ? this.#objects.get(entry) : this.#primitives.get(keyOf(entry));
  }
}
unlisted(Roster.prototype);
