import { SCAN_LIMITS } from "../../core/hunt/limits.ts";
import { gainOf, rateOf } from "../../core/hunt/series.ts";
import { max, min } from "../base/intrinsics.ts";
import type { Growth, Scan } from "./growth/detector.ts";
import type { Work } from "./hidden-slots.ts";
import { passesLimit } from "./limits.ts";
import { ObjectGraph } from "./object-graph.ts";
import { List, listOf, listWith, SafeSet } from "./probe-toolkit.ts";
import { RetainedSet } from "./retained-set.ts";

/** A growth that is worth a judgement, with what it retains. */
export interface Examined extends Growth {
  retained: RetainedSet;
  /** One member keeps those of other cycles alive. */
  chained: boolean;
}

export interface Selected {
  examined: List<Examined>;
  /** The plain data that multiplies with the cycles, and that none of the growths may be keeping. */
  piles: List<Growth>;
}

const MOST_RESOURCES = 20;
const MOST_GROUPS = 12;
const STARTS_AT_EACH_END = 6;
const MOST_WITNESSES = 50;
/** In objects: for what may be a culprit, whose bytes are reported, and for the rest. */
const REACH = { culprit: 30_000, other: 8_000 };
/** For opening closures: in all, and for one growth. */
const BUDGET = { all: 500, most: 150, least: 10 };

/** Whether `outer` keeps alive what `inner` gained. */
export function retains(outer: Examined, inner: Growth): boolean {
  const witnesses = inner.witnesses?.slice(0, MOST_WITNESSES);
  if (outer === inner || !witnesses?.length || outer.shape === "WeakMap" || outer.shape === "WeakSet")
    return false;
  return outer.retained.countOf(witnesses) * 3 >= witnesses.length;
}

/** The holders that grow. */
export function holdersAmong(growths: List<Growth>): SafeSet<unknown> {
  return new SafeSet(growths.filter(({ isRoot }) => isRoot).map(({ holder }) => holder));
}

/** Works out what each growth retains, and leaves out the groups of objects that are only dragged along. */
export class Selection {
  readonly #examined = new List<Examined>();
  readonly #scan: Scan;
  readonly #graph: ObjectGraph;
  readonly #barriers: SafeSet<unknown>;
  readonly #growths: List<Growth>;
  readonly #costLimit: number;

  constructor(growths: List<Growth>, scan: Scan) {
    this.#growths = growths;
    this.#scan = scan;
    this.#graph = new ObjectGraph(scan.heap);
    this.#costLimit = scan.opener.cost + BUDGET.all;
    this.#barriers = holdersAmong(growths);
  }

  /** Plain data is only a lead to growth that nothing explains. */
  *examine(withPlainData: boolean): Work<Selected> {
    const resources = this.#growths
      .filter(({ shape }) => shape === "resource")
      .sort((a, b) => +b.isRoot - +a.isRoot)
      .slice(0, MOST_RESOURCES);
    const holders = this.#growths
      .filter(({ holder }) => holder !== null)
      .sort((a, b) => +b.isRoot - +a.isRoot || gainOf(b.series) - gainOf(a.series));
    const groups = this.#growths.filter(
      ({ isMember, shape }) => isMember && (withPlainData || shape !== "data"),
    );
    const room = SCAN_LIMITS.growths - resources.length - min(MOST_GROUPS, groups.length);
    passesLimit("growths", SCAN_LIMITS.growths - room + holders.length);
    const others = holders
      .slice(0, room)
      .concat(resources)
      .sort((a, b) => +b.isRoot - +a.isRoot);
    for (const growth of others) {
      const retained = yield* this.#spread(growth.gained, growth.isRoot ? REACH.culprit : REACH.other);
      this.#examined.push({ ...growth, retained, chained: false });
    }
    const keepers = this.#examined.filter(
      (each) => each.isRoot || this.#examined.some((root) => root.isRoot && retains(root, each)),
    );
    // What a root retains out of sight looks just like a group that leaks by itself, unless that is a chain.
    const isInShadow = keepers.some(({ retained, unseen }) => retained.unfollowed > 0 || unseen);
    const isLoose = (group: Growth): boolean => !keepers.some((keeper) => retains(keeper, group));
    const piles = this.#growths.filter((group) => !isInShadow && group.pilesUp && isLoose(group));
    for (const group of groups.filter(isLoose).slice(0, MOST_GROUPS)) {
      if (isInShadow && group.shape !== "list" && group.shape !== "closure") continue;
      const chained = yield* this.#isChained(group);
      if (isInShadow && !chained) continue;
      const { gained } = group;
      const starts = gained.filter(
        (_, index) => index < STARTS_AT_EACH_END || index >= gained.length - STARTS_AT_EACH_END,
      );
      this.#examined.push({ ...group, retained: yield* this.#spread(starts, REACH.culprit), chained });
    }
    return { examined: this.#examined, piles };
  }

  *#spread(starts: List<object>, reach: number): Work<RetainedSet> {
    const retained = new RetainedSet(this.#scan, this.#graph, this.#barriers, reach);
    const left = this.#costLimit - this.#scan.opener.cost;
    yield* retained.spreadFrom(starts, max(BUDGET.least, min(BUDGET.most, left / 3)));
    return retained;
  }

  /** From its newest or its oldest member, more members can be reached than one cycle leaves and the page has in use. */
  *#isChained({ gained, isMember, series, turnover = 0 }: Growth): Work<boolean> {
    const { heap } = this.#scan;
    const newestAge = heap.bornIn(gained.at(-1) as object);
    for (let index = -1; index <= 0; index++) {
      const { depths } = yield* this.#spread(listWith(gained.at(index)), REACH.other);
      const members = listOf(depths.keys()).filter((value) => isMember?.(value));
      const inUse = min(turnover, members.filter((value) => heap.bornIn(value) === newestAge).length);
      if (members.length - inUse > max(1, rateOf(series) * 1.5)) return true;
    }
    return false;
  }
}
