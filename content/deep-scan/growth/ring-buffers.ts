import { gainOf, trendOf } from "../../../core/hunt/series.ts";
import { deref } from "../../base/intrinsics.ts";
import type { Sighting } from "../heap.ts";
import { derefAll, List, SafeWeakMap, unlisted, weakRef } from "../probe-toolkit.ts";
import { forEachIndex, ownValue } from "../reflection.ts";
import { type Watched, watchAdders } from "../traps/adders.ts";
import type { Undo } from "../wrapping.ts";
import { type Detector, type Growth, Recording, type Scan } from "./detector.ts";
import { growthOfHolder } from "./entries.ts";

interface Ring extends Watched {
  readonly ref: WeakRef<unknown[]>;
  readonly series: Recording;
  wasTrapped?: true;
}

const FEWEST_SLOTS = 8;
const MOST_SLOTS = 1_000_000;
const MOST_RINGS = 2_000;
const MOST_TRAPPED = 20;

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

/** From its start, or else from its end with no gap, which tells it from a sparse table of ids. */
function isFilling(array: unknown[]): boolean {
  if (isBlank(array, array.length - 1)) return true;
  if (!isBlank(array, 0)) return false;
  let start = array.length;
  while (!isBlank(array, start - 1)) start--;
  return array.length - start === countFilled(array);
}

/** Arrays that were made with all their slots, and are filling. Their growth ends, unless their code enlarges them. */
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
    if (array.length < FEWEST_SLOTS || array.length > MOST_SLOTS || !isFilling(array)) return;
    const series = new Recording();
    series.record(0, countFilled(array));
    this.#capacities.set(array, array.length);
    this.#rings.push(unlisted({ ref: weakRef(array), kind, series }));
  }

  measure({ cycle }: Scan): undefined {
    this.#rings = this.#rings.filter(({ ref, series }) => {
      const array = deref(ref);
      return array && this.has(array) && series.record(cycle, countFilled(array));
    });
  }

  /** Only a write to a hole is seen. Where the slots hold `null`, the writer is searched for in the code. */
  setTraps(): List<Undo> {
    const filling = this.#rings
      .filter(({ series, wasTrapped }) => !wasTrapped && gainOf(series) > 0)
      .slice(0, MOST_TRAPPED);
    for (const ring of filling) ring.wasTrapped = true;
    return watchAdders(filling);
  }

  growths({ heap }: Scan): List<Growth> {
    const growths = new List<Growth>();
    for (const { ref, series, culprit } of this.#rings) {
      const array = trendOf(series) === "growing" && deref(ref);
      if (array)
        growths.push({ ...growthOfHolder(array, "Array", series, heap), capacity: array.length, culprit });
    }
    return growths;
  }
}
