import { risesEvenlyTo, trendAmongPassing } from "../../../core/hunt/course.ts";
import {
  FEWEST_INTERMITTENT_RISES,
  gainOf,
  hasSettledBy,
  isSteady,
  lastSize,
  type Series,
  type Trend,
  trendOf,
} from "../../../core/hunt/series.ts";
import { deref, isObject, max } from "../../base/intrinsics.ts";
import { derefAll, List, listWith, unlisted, weakAll, weakRef } from "../probe-toolkit.ts";
import { identitiesIn } from "../reflection.ts";
import { reviewBlame } from "../traps/adders.ts";
import { type Copied, trapCopying } from "../traps/copy-trap.ts";
import type { Undo } from "../wrapping.ts";
import { type Detector, type Growth, Recording, type Scan } from "./detector.ts";
import { endsOf } from "./ends.ts";
import { growthOfHolder } from "./entries.ts";
import { type Blamed, mayBlamePasserBy } from "./holder-blame.ts";
import type { Newcomer, Newcomers } from "./newcomers.ts";
import { LONGEST_ROSTER, Roster } from "./roster.ts";
import { Succession } from "./succession.ts";

interface Copy extends Copied, Blamed {
  ref: WeakRef<object>;
  readonly series: Recording;
  survivors?: Recording | undefined;
  /** Its survivors once failed to rise, and are no longer counted. */
  hasStalled?: true;
  wasSucceeded?: true;
  /** Until it is succeeded: the new objects that it had beside old entries, and how many of them a leak would keep. */
  arrivals?: { refs: List<WeakRef<object>>; fewestLeaked: number } | undefined;
}

const MOST_COPIES = 100;
const MOST_ARRIVALS = 20_000;

function canBeCopy({ kind, size, group }: Newcomer): boolean {
  return (
    !!group &&
    size > 1 &&
    kind !== "function" &&
    kind !== "node" &&
    !(group.shape === "instance" && kind === "Object")
  );
}

/** It has been replaced, and its new entries live on. A steady rise is counted again anyway, unless some were passing. */
function isOutlived({ ref, series, arrivals }: Copy): boolean {
  if (!arrivals || deref(ref)) return false;
  const living = derefAll(arrivals.refs).length;
  return living >= arrivals.fewestLeaked && (living < arrivals.refs.length || !isSteady(series));
}

function hasGrown({ series, survivors }: Copy): boolean {
  return gainOf(series) > 0 || (!!survivors && gainOf(survivors) > 0);
}

function judgedSeriesOf({ roster, series, survivors }: Copy): Series {
  return (roster?.isRestless && survivors) || series;
}

/** Arrays, objects and collections that are replaced by larger copies, as a reducer does it. Only surveys find them. */
export class Copies implements Detector {
  #copies = new List<Copy>();
  #surveyedCycle = 0;
  /** After the baseline. */
  #firstSurveyedCycle = 0;
  readonly #plannedCycles: number;
  readonly #newcomers: Newcomers;
  readonly #lastingHolders: () => List<object>;

  constructor(plannedCycles: number, newcomers: Newcomers, lastingHolders: () => List<object>) {
    this.#plannedCycles = plannedCycles;
    this.#newcomers = newcomers;
    this.#lastingHolders = lastingHolders;
  }

  /** Those that may account for what has multiplied since an earlier survey. */
  objects(since: number): List<object> {
    const mayAccount = (copy: Copy): boolean => hasGrown(copy) && !hasSettledBy(since, judgedSeriesOf(copy));
    return derefAll(this.#copies.filter(mayAccount).map(({ ref }) => ref));
  }

  get hasSteadyRise(): boolean {
    return this.#copies.some((copy) => isSteady(judgedSeriesOf(copy)));
  }

  /** One of them may leak although its sizes do not show it yet, as among passing entries. */
  get needsSurvey(): boolean {
    return this.trends().includes("undecided") || this.#copies.some(isOutlived);
  }

  endSurvey(scan: Scan): undefined {
    const fresh = this.#newcomers
      .notKeptBy(this.#lastingHolders(), scan.heap)
      .filter((newcomer) => newcomer.bornIn === scan.cycle && canBeCopy(newcomer))
      .sort((a, b) => b.size - a.size);
    const succession = new Succession(fresh);
    this.#copies = this.#copies.filter((copy) => this.#follow(copy, succession, scan.cycle));
    const followed = derefAll(this.#copies.map(({ ref }) => ref));
    const unfollowed = fresh.filter(({ value }) => !followed.includes(value));
    this.#takeUp(unfollowed, MOST_COPIES - followed.length, succession, scan);
    for (const copy of this.#copies) this.#countSurvivors(copy, scan);
    this.#surveyedCycle = scan.cycle;
    this.#firstSurveyedCycle ||= scan.cycle;
  }

  trends(): List<Trend> {
    return this.#copies.flatMap((copy) => {
      if (copy.additions && this.#leaks(copy) && mayBlamePasserBy(copy)) return listWith<Trend>("undecided");
      return listWith(copy.roster?.isRestless ? this.#trendOf(copy) : undefined);
    });
  }

  surveyedTrends(): List<Trend> {
    // One steady rise is reason enough for another survey, unless it was only guessed from a predecessor's size.
    return this.#copies.map((copy) =>
      copy.wasSucceeded && isSteady(copy.series) ? "growing" : this.#trendOf(copy),
    );
  }

  /** The next cycle replaces a copy anyway, so its going only tells until then. */
  wasEmptied({ cycle }: Scan): boolean {
    return (
      cycle === this.#surveyedCycle && this.#copies.some((copy) => this.#leaks(copy) && !deref(copy.ref))
    );
  }

  setTraps({ cycle }: Scan): List<Undo> {
    const unblamed = this.#copies.filter(
      (copy) => cycle === this.#surveyedCycle && hasGrown(copy) && !copy.culprit && deref(copy.ref),
    );
    for (const copy of unblamed) copy.trappedIn = cycle + 1;
    return listWith(trapCopying(unblamed));
  }

  growths({ heap, cycle }: Scan): List<Growth> {
    const growths = new List<Growth>();
    for (const copy of this.#copies) {
      const { ref, kind, roster, culprit, additions } = copy;
      const value = cycle === this.#surveyedCycle && this.#leaks(copy) && deref(ref);
      if (!value) continue;
      const growth = growthOfHolder(value, kind, judgedSeriesOf(copy), heap, roster);
      growths.push({
        ...growth,
        replaced: true,
        culprit,
        isStackDoubtful: roster?.hasTurnover && !additions,
      });
    }
    return growths;
  }

  #trendOf(copy: Copy): Trend {
    const series = judgedSeriesOf(copy);
    return copy.roster?.isRestless ? trendAmongPassing(series, this.#plannedCycles) : trendOf(series);
  }

  /**
   * Short lists that begin alike pass for each other's copies, and some start afresh now and then. A leak is
   * there at the first look, with entries to show for the cycles before, or else has risen often since.
   */
  #leaks(copy: Copy): boolean {
    const { sizes, cycles } = judgedSeriesOf(copy);
    const began = cycles[0] as number;
    const beganEarly = began <= this.#firstSurveyedCycle && (sizes[0] as number) >= began;
    return this.#trendOf(copy) === "growing" && (beganEarly || sizes.length > FEWEST_INTERMITTENT_RISES);
  }

  /** Moves on to the copy that took its place. One that is still there has skipped a cycle. */
  #follow(copy: Copy, succession: Succession, cycle: number): boolean {
    const larger = succession.largerCopyOf(copy, cycle - this.#surveyedCycle);
    if (larger === null) return false;
    const successor = larger ?? succession.reshuffledCopyOf(copy);
    if (!successor)
      return !!deref(copy.ref) && hasGrown(copy) && copy.series.record(cycle, lastSize(copy.series));
    copy.series.record(cycle, successor.size);
    copy.ref = weakRef(successor.value);
    copy.ends = endsOf(successor.value, successor.kind);
    copy.arrivals = undefined;
    copy.wasSucceeded = true;
    return true;
  }

  /** Other objects of its group can hide a predecessor's going, so the largest of the rest are followed as well. */
  #takeUp(
    newcomers: List<Newcomer>,
    most: number,
    succession: Succession,
    { cycle, heap, actions }: Scan,
  ): void {
    const elapsed = cycle - this.#surveyedCycle;
    // An undo history first gains what was in use at the last survey, which is not new.
    const fewestLeaked = max(1, elapsed - 1);
    const isNew = (entry: unknown): entry is object => isObject(entry) && heap.bornIn(entry) === cycle;
    const likeliest = newcomers
      .map((newcomer) => {
        const arrivals = succession.entriesOf(newcomer).filter(isNew) as List<object>;
        const mayHideLeak =
          arrivals.length >= fewestLeaked && newcomer.size - arrivals.length >= actions - elapsed;
        return {
          newcomer,
          arrivals,
          mayHideLeak,
          before: succession.sizeOfPredecessor(newcomer, isNew, elapsed),
        };
      })
      .sort((a, b) => +(b.before > 0) - +(a.before > 0) || +b.mayHideLeak - +a.mayHideLeak);
    let room = MOST_ARRIVALS;
    for (const { newcomer, arrivals, mayHideLeak, before } of likeliest.slice(0, most)) {
      const { value, kind, size } = newcomer;
      const series = before > 0 ? Recording.flat(listWith(this.#surveyedCycle), before) : new Recording();
      series.record(cycle, size);
      const copy: Copy = unlisted({ ref: weakRef(value), ends: endsOf(value, kind), kind, series, actions });
      if (mayHideLeak && arrivals.length <= room) {
        room -= arrivals.length;
        copy.arrivals = unlisted({ refs: weakAll(arrivals), fewestLeaked });
      }
      this.#copies.push(copy);
    }
  }

  /** They are those of the survey before, so they are recorded as of the cycle after that one. */
  #countSurvivors(copy: Copy, { cycle, actions }: Scan): void {
    const value = lastSize(copy.series) <= LONGEST_ROSTER ? deref(copy.ref) : undefined;
    copy.actions = actions;
    copy.roster = value && (copy.roster ?? new Roster());
    const count = value && copy.roster?.update(identitiesIn(value, copy.kind), cycle);
    reviewBlame(copy);
    if (count === undefined || copy.hasStalled) return;
    if (copy.survivors && !risesEvenlyTo(count, copy.survivors)) {
      copy.survivors = undefined;
      copy.hasStalled = true;
    } else {
      copy.survivors ??= new Recording();
      copy.survivors.record(this.#surveyedCycle + 1, count);
    }
  }
}
