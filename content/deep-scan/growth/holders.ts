import {
  gainOf,
  isEmptiedAt,
  lastSize,
  type Series,
  type Trend,
  trendOf,
} from "../../../core/hunt/series.ts";
import { deref, min } from "../../base/intrinsics.ts";
import type { Sighting } from "../heap.ts";
import { derefAll, List, probe, SafeWeakMap, unlisted, weakRef } from "../probe-toolkit.ts";
import { identitiesIn, isCollection, type Kind, sizeOf } from "../reflection.ts";
import { type Watched, watchAdders } from "../traps/adders.ts";
import type { Undo } from "../wrapping.ts";
import { type Detector, type Growth, Recording, type Scan } from "./detector.ts";
import { growthOfHolder, newEntriesOf } from "./entries.ts";

interface Holder extends Watched {
  readonly series: Recording;
}

const MOST_HOLDERS = 5_000;
const SMALLEST_LATE_HOLDER = 3;
const MOST_TRAPPED = 100;

/** An emitter leaves a blank for each listener that it removes, and closes the gaps later. */
function gainsOnlyBlanks(holder: object, kind: Kind, series: Series): boolean {
  if (kind !== "Array") return false;
  const gained = identitiesIn(holder, kind).slice(-gainOf(series));
  return gained.filter((entry) => (entry ?? null) !== null).length < min(2, gained.length);
}

/** Lasting arrays, objects, Maps and Sets that gain entries. A survey finds them, and each cycle sizes them again. */
export class Holders implements Detector {
  #holders = new List<Holder>();
  readonly #known = new SafeWeakMap<object, true>();
  readonly #surveyedCycles = new List<number>();
  readonly #firstTrappedCycle: number;
  readonly #isLeftToOthers: (value: object) => boolean;

  constructor(firstTrappedCycle: number, isLeftToOthers: (value: object) => boolean) {
    this.#firstTrappedCycle = firstTrappedCycle;
    this.#isLeftToOthers = isLeftToOthers;
  }

  /** Those that have not fallen. */
  objects(): List<object> {
    return derefAll(this.#holders.map(({ ref }) => ref));
  }

  /** One that was made after the baseline has no earlier size, so it is only followed in a wide search. */
  seeObject({ value, kind, size, before }: Sighting, { cycle, widens }: Scan): void {
    const mayGrow =
      before === undefined ? widens && size >= SMALLEST_LATE_HOLDER && kind !== "function" : size > before;
    if (!mayGrow || this.#known.has(value) || this.#isLeftToOthers(value)) return;
    const series = before === undefined ? new Recording() : Recording.flat(this.#surveyedCycles, before);
    series.record(cycle, size);
    this.#known.set(value, true);
    this.#holders.push(unlisted({ ref: weakRef(value), kind, series }));
  }

  endSurvey({ cycle }: Scan): undefined {
    this.#surveyedCycles.push(cycle);
    this.#holders = this.#holders
      .sort((a, b) => gainOf(b.series) - gainOf(a.series) || lastSize(b.series) - lastSize(a.series))
      .slice(0, MOST_HOLDERS);
  }

  measure({ cycle }: Scan): undefined {
    this.#holders = this.#holders.filter(({ ref, kind, series }) => {
      const value = deref(ref);
      return value && series.record(cycle, sizeOf(value, kind));
    });
  }

  trends(): List<Trend> {
    return this.#holders.map(({ series }) => trendOf(series));
  }

  wasEmptied(): boolean {
    return this.#holders.some(({ ref, kind, series }) => {
      const value = deref(ref);
      return isEmptiedAt(value ? sizeOf(value, kind) : 0, series);
    });
  }

  /** What has not risen again since it was found is mostly chance, and is not given a trap for nothing. */
  setTraps({ cycle }: Scan): List<Undo> {
    const needsTrap = ({ ref, kind, series, culprit }: Holder): boolean => {
      const value = deref(ref);
      if (!value || culprit || (isCollection(kind) && probe.idOf(value) !== undefined)) return false;
      return series.sizes.length === 2 || lastSize(series) > (series.sizes[1] as number);
    };
    return watchAdders(
      cycle < this.#firstTrappedCycle ? new List() : this.#holders.filter(needsTrap).slice(0, MOST_TRAPPED),
    );
  }

  specimens({ heap }: Scan): List<object> {
    return this.#holders.slice(0, MOST_TRAPPED).flatMap(({ ref, kind }) => {
      const value = deref(ref);
      // A survey has vetted those that it saw, and another may be a Proxy.
      return value
        ? newEntriesOf(value, kind, heap)
            .filter((entry) => heap.wasSeen(entry))
            .slice(0, 2)
        : new List<object>();
    });
  }

  growths({ heap }: Scan): List<Growth> {
    const growths = new List<Growth>();
    for (const { ref, kind, series, culprit } of this.#holders) {
      const value = trendOf(series) === "growing" && deref(ref);
      if (value && !gainsOnlyBlanks(value, kind, series))
        growths.push({ ...growthOfHolder(value, kind, series, heap), culprit });
    }
    return growths;
  }
}
