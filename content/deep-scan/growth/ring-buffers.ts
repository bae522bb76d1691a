import { trendOf } from "../../../core/hunt/series.ts";
import { deref } from "../../base/intrinsics.ts";
import type { Sighting } from "../heap.ts";
import { derefAll, List, SafeWeakMap, unlisted, weakRef } from "../probe-toolkit.ts";
import { forEachIndex, ownValue } from "../reflection.ts";
import { type Detector, type Growth, Recording, type Scan } from "./detector.ts";
import { growthOfHolder } from "./entries.ts";

interface Ring {
  readonly ref: WeakRef<unknown[]>;
  readonly series: Recording;
}

const FEWEST_SLOTS = 8;
const MOST_SLOTS = 1_000_000;
const MOST_RINGS = 2_000;

function isBlank(array: unknown[], index: number): boolean {
  return (ownValue(array, index) ?? null) === null;
}

function countFilled(array: unknown[]): number {
  let filled = 0;
  forEachIndex(array, (index) => {
    if (!isBlank(array, index)) filled++;
  });
  return filled;
}

/** Arrays that were made with all their slots, and are filling. They explain growth that is bound to end. */
export class RingBuffers implements Detector {
  #rings = new List<Ring>();
  readonly #capacities = new SafeWeakMap<object, number>();

  /** It is still as long as it was at the baseline. */
  has(value: object): boolean {
    const capacity = this.#capacities.get(value);
    return capacity !== undefined && capacity === (value as unknown[]).length;
  }

  objects(): List<object> {
    return derefAll(this.#rings.filter(({ series }) => trendOf(series) !== "stopped").map(({ ref }) => ref));
  }

  seeObject({ value, kind }: Sighting, { cycle }: Scan): void {
    if (cycle > 0 || kind !== "Array" || this.#rings.length >= MOST_RINGS) return;
    const array = value as unknown[];
    if (array.length < FEWEST_SLOTS || array.length > MOST_SLOTS || !isBlank(array, array.length - 1)) return;
    const series = new Recording();
    series.record(0, countFilled(array));
    this.#capacities.set(array, array.length);
    this.#rings.push(unlisted({ ref: weakRef(array), series }));
  }

  measure({ cycle }: Scan): undefined {
    this.#rings = this.#rings.filter(({ ref, series }) => {
      const array = deref(ref);
      return array && this.has(array) && series.record(cycle, countFilled(array));
    });
  }

  growths({ heap }: Scan): List<Growth> {
    const growths = new List<Growth>();
    for (const { ref, series } of this.#rings) {
      const array = trendOf(series) === "growing" && deref(ref);
      if (array) growths.push({ ...growthOfHolder(array, "Array", series, heap), capacity: array.length });
    }
    return growths;
  }
}
