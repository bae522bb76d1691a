import {
  hasEbbedTo,
  isSetBack,
  risesEvenlyTo,
  seriesOf,
  setbackAfter,
  stillGrowsAt,
  trendOfCourse,
} from "../../../core/hunt/course.ts";
import {
  gainOf,
  hasSettledBy,
  isDrainingAt,
  isEmptiedAt,
  lastSize,
  type Trend,
} from "../../../core/hunt/series.ts";
import { deref, min } from "../../base/intrinsics.ts";
import type { Sighting } from "../heap.ts";
import { derefAll, List, listWith, SafeWeakMap, unlisted, weakRef } from "../probe-toolkit.ts";
import { identitiesIn, sizeOf } from "../reflection.ts";
import { reviewBlame } from "../traps/adders.ts";
import type { Undo } from "../wrapping.ts";
import { endsInBlank, gainsOnlyBlanks } from "./blanks.ts";
import { type Detector, type Growth, Recording, type Scan } from "./detector.ts";
import { firstEntryOf, mayBeQueue, mayHideLeak } from "./ebb.ts";
import type { Remembered } from "./ends.ts";
import { growthOfHolder, newEntriesOf } from "./entries.ts";
import { type Blamed, mayBlamePasserBy, needsTrap, trapHolders, withBlame } from "./holder-blame.ts";
import { LONGEST_ROSTER, Roster } from "./roster.ts";

interface Holder extends Blamed {
  series: Recording;
  survivors?: Recording | undefined;
  /** Its first entry when it was last measured, if it was growing. */
  first?: Remembered;
  leavesBlanks?: boolean;
}

const MOST_HOLDERS = 5_000;
/** By then chance growth has mostly stopped. */
const TRAPS_AFTER_CYCLE = 2;
const SMALLEST_LATE_HOLDER = 3;
const MOST_TRAPPED = 100;
const MOST_ON_ROSTERS = 100_000;

/** Answers false for a holder that cannot be a leak: it fell, and has fewer entries left than a leak would. */
function record(holder: Holder, value: object, size: number, { cycle, actions, heap }: Scan): boolean {
  holder.leavesBlanks ||= endsInBlank(value, holder.kind, size);
  if (size >= lastSize(holder.series)) return holder.series.record(cycle, size);
  const setback = setbackAfter(holder);
  holder.setback = setback && unlisted(setback);
  holder.series = Recording.flat(listWith(cycle), size);
  // Or its blanks would seem to make up for the fall, and keep the hunt going.
  return size >= actions && (!holder.leavesBlanks || newEntriesOf(value, holder.kind, heap).length >= cycle);
}

function countSurvivors(holder: Holder, value: object, cycle: number): void {
  holder.roster ??= new Roster();
  const count = holder.roster.update(identitiesIn(value, holder.kind), cycle);
  if (count === undefined) return;
  if (!holder.survivors || !risesEvenlyTo(count, holder.survivors)) holder.survivors = new Recording();
  holder.survivors.record(cycle, count);
}

/** Lasting arrays, objects, Maps and Sets that gain entries. A survey finds them, and each cycle sizes them again. */
export class Holders implements Detector {
  #holders = new List<Holder>();
  readonly #known = new SafeWeakMap<object, true>();
  readonly #surveyedCycles = new List<number>();
  readonly #plannedCycles: number;
  readonly #isLeftToOthers: (value: object) => boolean;

  constructor(plannedCycles: number, isLeftToOthers: (value: object) => boolean) {
    this.#plannedCycles = plannedCycles;
    this.#isLeftToOthers = isLeftToOthers;
  }

  /** Those that may account for what has multiplied since a survey. Another could hide a chain that one entry is on. */
  objects(since: number): List<object> {
    const rising = this.#rising().filter((holder) => !hasSettledBy(since, seriesOf(holder)));
    return derefAll(rising.map(({ ref }) => ref));
  }

  /** One that was made after the baseline has no earlier size, so it is only followed in a wide search. */
  seeObject({ value, kind, size, before }: Sighting, scan: Scan): void {
    const mayGrow =
      before === undefined
        ? scan.widens && size >= SMALLEST_LATE_HOLDER && kind !== "function"
        : size > before || (size < before && size >= scan.actions);
    if (!mayGrow || this.#known.has(value) || this.#isLeftToOthers(value)) return;
    const series = before === undefined ? new Recording() : Recording.flat(this.#surveyedCycles, before);
    const holder: Holder = unlisted({ ref: weakRef(value), kind, series });
    record(holder, value, size, scan);
    this.#known.set(value, true);
    this.#holders.push(holder);
  }

  endSurvey({ cycle }: Scan): undefined {
    this.#surveyedCycles.push(cycle);
    this.#holders = this.#holders
      .sort((a, b) => gainOf(b.series) - gainOf(a.series) || lastSize(b.series) - lastSize(a.series))
      .slice(0, MOST_HOLDERS);
  }

  measure(scan: Scan): undefined {
    this.#holders = this.#holders.filter((holder) => {
      const value = deref(holder.ref);
      return value && record(holder, value, sizeOf(value, holder.kind), scan);
    });
  }

  endCycle({ cycle, actions }: Scan): void {
    let room = MOST_ON_ROSTERS;
    for (const holder of this.#holders) {
      const value = deref(holder.ref);
      if (!value) continue;
      const size = lastSize(holder.series);
      if (size >= actions && size <= min(room, LONGEST_ROSTER)) {
        room -= size;
        countSurvivors(holder, value, cycle);
      } else holder.roster = holder.survivors = undefined;
      if (holder.roster?.hasTurnover) reviewBlame(holder);
      // It takes a walk through the holder, and no recheck comes before the planned cycles are over.
      if (cycle >= this.#plannedCycles && this.#trendOf(holder) === "growing")
        holder.first = firstEntryOf(value, holder.kind);
    }
  }

  trends(): List<Trend> {
    return this.#holders.map((holder) => {
      const trend = this.#trendOf(holder);
      return trend === "growing" && mayBlamePasserBy(holder) ? "undecided" : trend;
    });
  }

  wasEmptied(): boolean {
    return this.#rising().some((holder) => {
      const value = deref(holder.ref);
      return isEmptiedAt(value ? sizeOf(value, holder.kind) : 0, seriesOf(holder));
    });
  }

  /** Whether passing entries may have hidden a leak, which only a look at rest would show. */
  mayHideLeak(scan: Scan): boolean {
    return this.#holders.some((holder) => {
      const value = isSetBack(holder, this.#plannedCycles) && deref(holder.ref);
      return value && mayHideLeak(value, holder.kind, lastSize(holder.series), scan, holder.roster);
    });
  }

  /**
   * Begins again with those that have ebbed, if one of them is in doubt, or if more cycles will follow anyway and
   * would take the ebb for a fall. Answers whether it did.
   */
  restartEbbed(scan: Scan, goesOn: boolean): boolean {
    const ebbed = new List<{ holder: Holder; size: number }>();
    let isNeeded = goesOn;
    for (const holder of this.#holders) {
      const { ref, kind, series, first } = holder;
      const value = deref(ref);
      const size = value ? sizeOf(value, kind) : 0;
      if (!value || !hasEbbedTo(size, holder)) continue;
      const grows = stillGrowsAt(size, holder, this.#plannedCycles);
      if (!grows && !mayHideLeak(value, kind, size, scan, holder.roster)) continue;
      isNeeded ||= !grows || isDrainingAt(size, series) || mayBeQueue(value, kind, first);
      ebbed.push({ holder, size });
    }
    for (const { holder, size } of isNeeded ? ebbed : new List<never>()) {
      holder.series = Recording.flat(listWith(scan.cycle), size);
      holder.setback = holder.survivors = holder.culprit = holder.additions = undefined;
      holder.isPaced = true;
    }
    return isNeeded && ebbed.length > 0;
  }

  setTraps({ cycle }: Scan): List<Undo> {
    const isEarly = cycle < min(TRAPS_AFTER_CYCLE, this.#plannedCycles - 1);
    return trapHolders(isEarly ? new List() : this.#rising().filter(needsTrap).slice(0, MOST_TRAPPED), cycle);
  }

  specimens({ heap }: Scan): List<object> {
    return this.#rising()
      .slice(0, MOST_TRAPPED)
      .flatMap(({ ref, kind }) => {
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
    for (const holder of this.#holders) {
      const { ref, kind, roster } = holder;
      const series = seriesOf(holder);
      const value = this.#trendOf(holder) === "growing" && deref(ref);
      if (!value || gainsOnlyBlanks(value, kind, series)) continue;
      growths.push(withBlame(growthOfHolder(value, kind, series, heap, roster), holder));
    }
    return growths;
  }

  #trendOf(holder: Holder): Trend {
    return trendOfCourse(holder, this.#plannedCycles);
  }

  /** Those that have not fallen, or may yet make up for it. */
  #rising(): List<Holder> {
    return this.#holders.filter((holder) => !holder.setback || this.#trendOf(holder) !== "stopped");
  }
}
