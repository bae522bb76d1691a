import { isObject } from "../../base/intrinsics.ts";
import { type List, SafeMap, SafeWeakMap, unlisted } from "../probe-toolkit.ts";
import { keyOfText } from "../text-keys.ts";
import { isBlank } from "./blanks.ts";

/** In entries. A roster takes a walk through its holder in every cycle. */
export const LONGEST_ROSTER = 20_000;

/** As when start-up code unsubscribes. */
const MOST_STRAY_DEPARTURES = 1;
const FEWEST_EVEN_LOSSES = 3;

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
  #lastDepartures = 0;
  /** In how many updates in a row it has lost as many entries. */
  #evenLosses = 0;

  /** The cycles take away at least half as many entries as they bring, so the newest may go as well. */
  get hasTurnover(): boolean {
    return this.#departures > 0 && this.#departures * 2 >= this.#arrivals;
  }

  /** It loses entries, and not as many each time, so its size says little. */
  get isRestless(): boolean {
    return (
      (this.hasTurnover || this.#departures > MOST_STRAY_DEPARTURES) && this.#evenLosses < FEWEST_EVEN_LOSSES
    );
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
      const departures = this.#size - survivors;
      this.#arrivals += present.length - survivors;
      this.#departures += departures;
      this.#evenLosses = departures === this.#lastDepartures ? this.#evenLosses + 1 : 1;
      this.#lastDepartures = departures;
    }
    this.#objects = objects;
    this.#primitives = primitives;
    this.#size = present.length;
    this.#lastCycle = cycle;
    return isFirst ? undefined : survivors;
  }

  /** How many of another holder's entries were in this one. A copy has the oldest at one end, which spares most a count. */
  countCarriedOver(entries: List<unknown>): number {
    const isKnown = (entry: unknown): boolean => this.#seenIn(entry) !== undefined;
    return isKnown(entries[0]) || isKnown(entries.at(-1)) ? entries.filter(isKnown).length : 0;
  }

  /** An array's first entry came later than its last. */
  isNewestFirst(entries: List<unknown>): boolean {
    return (this.#seenIn(entries[0]) ?? this.#lastCycle) > (this.#seenIn(entries.at(-1)) ?? this.#lastCycle);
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
