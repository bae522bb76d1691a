import {
  gainOf,
  isLinear,
  isSteady,
  rateOf,
  type Series,
  type Trend,
  trendOf,
} from "../../../core/hunt/series.ts";
import { deref, getPrototypeOf, max, uncurry } from "../../base/intrinsics.ts";
import type { Work } from "../hidden-slots.ts";
import {
  behindProxies,
  compareText,
  derefAll,
  List,
  listAt,
  listOf,
  SafeMap,
  SafeSet,
  textOf,
  unlisted,
  weakAll,
} from "../probe-toolkit.ts";
import { forEachReference } from "../references.ts";
import { clip, constructorOf, keysOf, kindOf, sourceOf } from "../reflection.ts";
import { LinkTrap } from "../traps/link-trap.ts";
import type { Undo } from "../wrapping.ts";
import type { Detector, Growth, Scan } from "./detector.ts";
import type { Group } from "./groups.ts";
import type { Newcomer, Newcomers } from "./newcomers.ts";

/** A group that gains members which no growing holder is seen to keep. */
interface Candidate {
  readonly group: Group;
  readonly series: Series;
  /** Some from the first survey that left any, then some from later ones. */
  readonly members: List<WeakRef<object>>;
  readonly oldest: number;
  readonly turnover: number;
  /** The properties by which members refer to each other, as the nodes of a linked list do. */
  readonly linkKeys: List<PropertyKey>;
}

const MEMBERS_OF_ONE_AGE = 100;
const MOST_LINK_KEYS = 6;
const MOST_TRAPPED_GROUPS = 10;
/** Asking the debugger is slow, and a page with more growing groups than this has its own. */
const MOST_CHECKED_FOR_OURS = 20;
const replaceAll = uncurry(String.prototype.replace as (this: string, pattern: RegExp, by: string) => string);

function isList({ linkKeys }: Candidate): boolean {
  return linkKeys.length > 0;
}

/** Plain data is no suspect unless it is linked: whatever else keeps it mostly grows itself. */
function canBeBlamed(candidate: Candidate): boolean {
  return candidate.group.shape !== "data" || isList(candidate);
}

/**
 * Plain objects, of which each action has left the same number; the first may only have made what is in use.
 * A group of arrays has too many sorts in it to tell.
 */
function pilesUp({ shape, kind, series }: Group, { actions, cycle }: Scan): boolean {
  if (shape !== "data" || kind !== "Object" || !series || !isLinear(series)) return false;
  return (series.sizes[0] as number) >= rateOf(series) * (actions - cycle - 1);
}

function byGroup(newcomers: List<Newcomer>): SafeMap<Group, List<Newcomer>> {
  const members = new SafeMap<Group, List<Newcomer>>();
  for (const newcomer of newcomers) {
    const { group } = newcomer;
    if (group?.series && gainOf(group.series) > 0) listAt(members, group).push(newcomer);
  }
  return members;
}

function witnessesOf({ members, oldest }: Candidate): List<object> {
  return derefAll(members.slice(0, oldest));
}

function samplesOf(members: List<object>, { shape }: Group): List<string> {
  if (shape !== "closure") return members.slice(-3).map((member) => textOf(member));
  return members.slice(0, 1).map((fn) => clip(replaceAll(clip(sourceOf(fn), 400), /\s+/g, " "), 120));
}

/** Closures, instances, linked nodes and removed DOM that multiply. Only surveys count them. */
export class ObjectGroups implements Detector {
  #candidates = new List<Candidate>();
  #surveyedCycle = 0;
  readonly #traps = new SafeMap<Group, LinkTrap>();
  readonly #ours = new SafeMap<Group, boolean>();
  readonly #newcomers: Newcomers;
  readonly #holders: () => List<object>;

  constructor(newcomers: Newcomers, holders: () => List<object>) {
    this.#newcomers = newcomers;
    this.#holders = holders;
  }

  *endSurvey(scan: Scan): Work {
    this.#surveyedCycle = scan.cycle;
    const candidates = new List<Candidate>();
    byGroup(this.#newcomers.notKeptBy(this.#holders(), scan.heap)).forEach((members, group) => {
      // The rest of its gain is accounted for, and these few are in use.
      if (!this.#ours.get(group) && members.length * 2 > gainOf(group.series as Series))
        candidates.push(this.#candidateOf(group, members, scan));
    });
    // Holders that each rise only now and then, as buckets do, may be all that keeps a pile.
    byGroup(this.#newcomers.all).forEach((members, group) => {
      if (!pilesUp(group, scan) || candidates.some((each) => each.group === group)) return;
      const candidate = this.#candidateOf(group, members, scan);
      if (!isList(candidate)) candidates.push(candidate);
    });
    this.#candidates = candidates.sort(
      (a, b) =>
        +isList(b) - +isList(a) ||
        +(b.group.shape === "closure") - +(a.group.shape === "closure") ||
        gainOf(b.series) - gainOf(a.series) ||
        compareText(a.group.label + a.group.head, b.group.label + b.group.head),
    );
    yield* this.#dropOurs(scan);
  }

  surveyedTrends(): List<Trend> {
    return this.#candidates.filter(canBeBlamed).map(({ series }) => trendOf(series));
  }

  /** A leak keeps its oldest members. */
  wasEmptied({ cycle }: Scan): boolean {
    return (
      cycle === this.#surveyedCycle &&
      this.#candidates.some(
        (each) => canBeBlamed(each) && trendOf(each.series) === "growing" && witnessesOf(each).length === 0,
      )
    );
  }

  /** A node is linked by a write to one of the nodes before it. */
  setTraps({ cycle, heap }: Scan): List<Undo> {
    const undos = new List<Undo>();
    if (cycle !== this.#surveyedCycle) return undos;
    const lists = this.#candidates.filter((each) => isList(each) && !this.#traps.get(each.group)?.culprit());
    for (const { group, members, linkKeys } of lists.slice(0, MOST_TRAPPED_GROUPS)) {
      const trap = new LinkTrap();
      this.#traps.set(group, trap);
      for (const member of derefAll(members)) {
        for (const key of linkKeys) {
          const undo = trap.watch(member, key, heap);
          if (undo) undos.push(undo);
        }
      }
    }
    return undos;
  }

  specimens(): List<object> {
    return derefAll(
      this.#candidates
        .filter(({ group }) => group.shape === "instance")
        .map(({ members }) => members[0] as WeakRef<object>),
    );
  }

  growths(scan: Scan): List<Growth> {
    const growths = new List<Growth>();
    const isStale = scan.cycle !== this.#surveyedCycle;
    for (const candidate of this.#candidates) {
      const { group, series, members, turnover } = candidate;
      // One steady rise is reason enough to count again.
      if (trendOf(series) !== "growing" && !(isStale && isSteady(series))) continue;
      const gained = derefAll(members);
      const isPile = !isList(candidate) && pilesUp(group, scan);
      // Each copy of a list may have new entries throughout.
      if (gained.length === 0 && !(isPile && isStale)) continue;
      growths.push({
        shape: isList(candidate) ? "list" : group.shape,
        series,
        holder: null,
        gained,
        witnesses: witnessesOf(candidate),
        isRoot: false,
        isMember: (value) => this.#isIn(group, value),
        turnover,
        pilesUp: isPile,
        label: group.label,
        culprit: this.#traps.get(group)?.culprit(),
        samples: samplesOf(gained, group),
      });
    }
    return growths;
  }

  #isIn(group: Group, value: object): boolean {
    return this.#newcomers.groups.groupOf(value, kindOf(value)) === group;
  }

  #candidateOf(group: Group, newcomers: List<Newcomer>, { heap, cycle }: Scan): Candidate {
    newcomers.sort((a, b) => a.bornIn - b.bornIn);
    const firstAge = newcomers.filter(({ bornIn }) => bornIn === newcomers[0]?.bornIn);
    const oldest = firstAge.slice(0, MEMBERS_OF_ONE_AGE);
    const members = oldest
      .concat(newcomers.slice(firstAge.length).slice(-MEMBERS_OF_ONE_AGE))
      .map(({ value }) => value);
    const linkKeys = new SafeSet<PropertyKey>();
    for (const member of newcomers[0]?.kind === "Object" ? members : new List<object>()) {
      const prototype = getPrototypeOf(member) as object;
      const inheritsFromNew =
        heap.wasSeen(prototype) && !heap.isOld(prototype) && this.#isIn(group, prototype);
      // Some empty objects that inherit from each other appear once in any hunt, and keep nothing.
      if (inheritsFromNew && keysOf(member).length > 0) linkKeys.add("__proto__");
      forEachReference(member, "Object", (reference, key) => {
        const to = behindProxies(reference);
        if (
          to &&
          heap.wasSeen(to) &&
          to !== member &&
          getPrototypeOf(to) === prototype &&
          this.#isIn(group, to)
        )
          linkKeys.add(key as PropertyKey);
      });
    }
    const series = group.series as Series;
    const newest = newcomers.filter(({ bornIn }) => bornIn === cycle).length;
    return unlisted({
      group,
      series,
      members: weakAll(members),
      oldest: oldest.length,
      turnover: max(0, newest - (group.count - group.countBefore)),
      linkKeys: listOf(linkKeys).slice(0, MOST_LINK_KEYS),
    });
  }

  /** Keyhole's own closures and instances are told by the script that defines them. */
  *#dropOurs({ opener }: Scan): Work {
    const makers = new SafeMap<Group, object>();
    for (const { group, members } of this.#candidates.filter(canBeBlamed).slice(0, MOST_CHECKED_FOR_OURS)) {
      const member = this.#ours.has(group) ? undefined : deref(members[0] as WeakRef<object>);
      const maker = member && (group.shape === "closure" ? member : constructorOf(getPrototypeOf(member)));
      if (maker && group.shape !== "data") makers.set(group, maker);
    }
    yield* opener.open(listOf(makers.values()));
    makers.forEach((maker, group) => void this.#ours.set(group, opener.internalsOf(maker)?.ours === true));
    this.#candidates = this.#candidates.filter(({ group }) => !this.#ours.get(group));
  }
}
