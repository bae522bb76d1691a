import {
  FEWEST_INTERMITTENT_RISES,
  gainOf,
  isSteady,
  lastSize,
  type Trend,
  trendOf,
} from "../../../core/hunt/series.ts";
import { deref, isObject } from "../../base/intrinsics.ts";
import { derefAll, List, listWith, SafeMap, unlisted, weakRef } from "../probe-toolkit.ts";
import { identitiesIn } from "../reflection.ts";
import { type Copied, trapCopying, trapFrozenCopying } from "../traps/copy-trap.ts";
import type { Undo } from "../wrapping.ts";
import { type Detector, type Growth, Recording, type Scan } from "./detector.ts";
import { endsOf, isTelling, sharingAnEnd, tellingEntries } from "./ends.ts";
import { growthOfHolder } from "./entries.ts";
import type { Newcomer, Newcomers } from "./newcomers.ts";
import { LONGEST_ROSTER, Roster } from "./roster.ts";

interface Copy extends Copied {
  ref: WeakRef<object>;
  readonly series: Recording;
  wasSucceeded?: true;
  roster?: Roster | undefined;
}

const MOST_COPIES = 100;

function canBeCopy({ kind, size, group }: Newcomer): boolean {
  return (
    !!group &&
    size > 1 &&
    kind !== "function" &&
    kind !== "node" &&
    !(group.shape === "instance" && kind === "Object")
  );
}

/** The largest size up to `most` of which its group has lost a member; 0 if there is none. */
function sizeGone({ group }: Newcomer, most: number): number {
  let gone = 0;
  group?.sizesBefore?.forEach((count, size) => {
    if (size <= most && size > gone && (group.sizes?.get(size) ?? 0) < count) gone = size;
  });
  return gone;
}

/** Its group has more members of its size than at the last survey. */
function addsToItsSize({ group, size }: Newcomer): boolean {
  return (group?.sizes?.get(size) ?? 0) > (group?.sizesBefore?.get(size) ?? 0);
}

/**
 * The size of what a newcomer is likely a larger copy of; 0 if it is likely none. Where it has new objects, the
 * entries at one end that are not new tell. Otherwise a smaller member of its group must have gone.
 */
function sizeOfPredecessor(newcomer: Newcomer, isNew: (entry: unknown) => boolean, elapsed: number): number {
  const entries = tellingEntries(newcomer.value, newcomer.kind);
  const firstNew = entries.findIndex(isNew);
  if (firstNew < 0)
    return sizeGone(newcomer, newcomer.size - elapsed) || sizeGone(newcomer, newcomer.size - 1);
  const inherited =
    firstNew > 0 ? entries.slice(0, firstNew) : entries.slice(entries.findLastIndex(isNew) + 1);
  // The warm-up left it with a cycle's gain at least.
  const isPlausible =
    inherited.length * elapsed >= entries.length - inherited.length && inherited.some(isTelling);
  return isPlausible && newcomer.group?.sizesBefore?.has(inherited.length) ? inherited.length : 0;
}

/**
 * Short lists that begin alike pass for each other's copies, and some start afresh now and then. A leak has
 * entries to show for the cycles before it was first seen, or else has risen often since.
 */
function leaks(series: Recording): boolean {
  const { sizes, cycles } = series;
  return (
    trendOf(series) === "growing" &&
    ((sizes[0] as number) >= (cycles[0] as number) || sizes.length > FEWEST_INTERMITTENT_RISES)
  );
}

function updateRoster(copy: Copy, cycle: number): void {
  const value = lastSize(copy.series) <= LONGEST_ROSTER ? deref(copy.ref) : undefined;
  copy.roster = value && (copy.roster ?? new Roster());
  if (value) copy.roster?.update(identitiesIn(value, copy.kind), cycle);
}

/** Arrays, objects and collections that are replaced by larger copies, as a reducer does it. Only surveys find them. */
export class Copies implements Detector {
  #copies = new List<Copy>();
  #surveyedCycle = 0;
  readonly #newcomers: Newcomers;
  readonly #lastingHolders: () => List<object>;

  constructor(newcomers: Newcomers, lastingHolders: () => List<object>) {
    this.#newcomers = newcomers;
    this.#lastingHolders = lastingHolders;
  }

  /** Those that have grown. */
  objects(): List<object> {
    return derefAll(this.#copies.filter(({ series }) => gainOf(series) > 0).map(({ ref }) => ref));
  }

  get hasSteadyRise(): boolean {
    return this.#copies.some(({ series }) => isSteady(series));
  }

  endSurvey({ cycle, heap }: Scan): undefined {
    const fresh = this.#newcomers
      .notKeptBy(this.#lastingHolders(), heap)
      .filter((newcomer) => newcomer.bornIn === cycle && canBeCopy(newcomer))
      .sort((a, b) => b.size - a.size);
    const read = new SafeMap<Newcomer, List<unknown>>();
    const entriesOf = (newcomer: Newcomer): List<unknown> => {
      if (!read.has(newcomer)) read.set(newcomer, tellingEntries(newcomer.value, newcomer.kind));
      return read.get(newcomer) as List<unknown>;
    };
    this.#copies = this.#copies.filter((copy) => this.#follow(copy, fresh, cycle, entriesOf));
    const followed = derefAll(this.#copies.map(({ ref }) => ref));
    const elapsed = cycle - this.#surveyedCycle;
    const isNew = (entry: unknown): boolean => isObject(entry) && heap.bornIn(entry) === cycle;
    // Other objects of its group can hide a predecessor's going, so the largest of the rest are followed as well.
    const unfollowed = fresh
      .filter((newcomer) => !followed.includes(newcomer.value))
      .map((newcomer) => ({ newcomer, before: sizeOfPredecessor(newcomer, isNew, elapsed) }))
      .sort((a, b) => +(b.before > 0) - +(a.before > 0));
    for (const { newcomer, before } of unfollowed.slice(0, MOST_COPIES - followed.length)) {
      const series = before > 0 ? Recording.flat(listWith(this.#surveyedCycle), before) : new Recording();
      series.record(cycle, newcomer.size);
      this.#copies.push(
        unlisted({
          ref: weakRef(newcomer.value),
          ends: endsOf(newcomer.value, newcomer.kind),
          kind: newcomer.kind,
          series,
        }),
      );
    }
    for (const copy of this.#copies) updateRoster(copy, cycle);
    this.#surveyedCycle = cycle;
  }

  surveyedTrends(): List<Trend> {
    // One steady rise is reason enough for another survey, unless it was only guessed from a predecessor's size.
    return this.#copies.map(({ series, wasSucceeded }) =>
      wasSucceeded && isSteady(series) ? "growing" : trendOf(series),
    );
  }

  /** The next cycle replaces a copy anyway, so its going only tells until then. */
  wasEmptied({ cycle }: Scan): boolean {
    return (
      cycle === this.#surveyedCycle && this.#copies.some(({ ref, series }) => leaks(series) && !deref(ref))
    );
  }

  setTraps({ cycle }: Scan): List<Undo> {
    const undos = new List<Undo>();
    const frozen = new List<Copy>();
    for (const copy of this.#copies) {
      const value =
        cycle === this.#surveyedCycle && gainOf(copy.series) > 0 && !copy.culprit && deref(copy.ref);
      const undo = value && trapCopying(copy, value);
      if (undo) undos.push(undo);
      else if (value) frozen.push(copy);
    }
    if (frozen.length > 0) undos.push(trapFrozenCopying(frozen));
    return undos;
  }

  growths({ heap, cycle }: Scan): List<Growth> {
    const growths = new List<Growth>();
    for (const { ref, kind, series, roster, culprit } of this.#copies) {
      const value = cycle === this.#surveyedCycle && leaks(series) && deref(ref);
      if (!value) continue;
      const growth = growthOfHolder(value, kind, series, heap, roster);
      growths.push({ ...growth, replaced: true, culprit, isStackDoubtful: roster?.hasTurnover });
    }
    return growths;
  }

  /** Moves on to the larger copy that took its place. One that is still there has skipped a cycle. */
  #follow(
    copy: Copy,
    fresh: List<Newcomer>,
    cycle: number,
    entriesOf: (newcomer: Newcomer) => List<unknown>,
  ): boolean {
    const size = lastSize(copy.series);
    const sharesAnEnd = sharingAnEnd(copy.ends);
    const isAlike = (newcomer: Newcomer): boolean =>
      newcomer.kind === copy.kind && sharesAnEnd(entriesOf(newcomer));
    const isStillThere = deref(copy.ref) !== undefined;
    const successor = fresh.findLast((newcomer) => newcomer.size > size && isAlike(newcomer));
    if (!successor) return isStillThere && gainOf(copy.series) > 0 && copy.series.record(cycle, size);
    // Each render makes arrays of several lengths that end alike, and a leaked view keeps its own.
    const wasMadeAgain = fresh.some((newcomer) => newcomer.size === size && isAlike(newcomer));
    if (wasMadeAgain && (isStillThere || !addsToItsSize(successor))) return false;
    copy.ref = weakRef(successor.value);
    copy.ends = endsOf(successor.value, successor.kind);
    copy.wasSucceeded = true;
    return copy.series.record(cycle, successor.size);
  }
}
