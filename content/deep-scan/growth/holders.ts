import { gainOf, lastSize, type Trend, trendOf } from "../../../core/hunt/series.ts";
import { deref } from "../../base/intrinsics.ts";
import type { Sighting } from "../heap.ts";
import { derefAll, List, probe, SafeWeakMap, weakRef } from "../probe-toolkit.ts";
import { isCollection, sizeOf } from "../reflection.ts";
import { type Watched, watchAdders } from "../traps/adders.ts";
import type { Undo } from "../wrapping.ts";
import { type Detector, type Growth, Recording, type Scan } from "./detector.ts";
import { growthOfHolder, newEntriesOf } from "./entries.ts";

interface Holder extends Watched {
  readonly series: Recording;
}

const MOST_HOLDERS = 5_000;
const MOST_TRAPPED = 100;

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

  seeObject({ value, kind, size, before }: Sighting, { cycle }: Scan): void {
    if (before === undefined || size <= before || this.#known.has(value) || this.#isLeftToOthers(value))
      return;
    const series = Recording.flat(this.#surveyedCycles, before);
    series.record(cycle, size);
    this.#known.set(value, true);
    this.#holders.push({ ref: weakRef(value), kind, series });
  }

  endSurvey({ cycle }: Scan): undefined {
    this.#surveyedCycles.push(cycle);
    this.#holders = this.#holders.sort((a, b) => gainOf(b.series) - gainOf(a.series)).slice(0, MOST_HOLDERS);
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

  /** What rose only in the first cycle is mostly chance, and is not given a trap for nothing. */
  setTraps({ cycle }: Scan): List<Undo> {
    const needsTrap = ({ ref, kind, series, culprit }: Holder): boolean => {
      const value = deref(ref);
      if (!value || culprit || (isCollection(kind) && probe.idOf(value) !== undefined)) return false;
      return lastSize(series) > (series.sizes[1] as number) || cycle === 1;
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
      if (value) growths.push({ ...growthOfHolder(value, kind, series, heap), culprit });
    }
    return growths;
  }
}
