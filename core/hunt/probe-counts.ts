import type { ResourceSite } from "../protocol/resources.ts";
import { expires } from "../resources/resource-suspicion.ts";
import { measureDirectives } from "../rules/directives/directive-rules.ts";
import type { Suspicion } from "../rules/rule.ts";
import { measureShims } from "../rules/shims/shim-rules.ts";
import { holdsStrongly } from "../rules/site-suspicion.ts";
import type { PageState } from "../session/page-state.ts";
import {
  type Course,
  hasEbbedTo,
  isSetBack,
  risesEvenlyTo,
  seriesOf,
  setbackAfter,
  stillGrowsAt,
  survivorsOfSetback,
  trendOfCourse,
} from "./course.ts";
import { DEFAULT_CYCLES } from "./limits.ts";
import { isDrainingAt, isEmptiedAt, isSteady, lastSize, type Series, type Trend } from "./series.ts";

export interface GrowingResource {
  site: ResourceSite;
  series: Series;
  /** They pile up where the browser keeps them, and do not merely go with targets that something else keeps. */
  isRoot: boolean;
}

function suspicionKey({ kind, subject, grownStack }: Suspicion): string {
  // One directive can leave several things behind, each from a line of its own.
  const line = kind === "directive-leftover" ? grownStack : "";
  return ["rule", kind, subject.shim, subject.directive, subject.site, line].join();
}

/** The suspicions that count what shims and directives leak. */
export function leakingByRule(state: PageState): Suspicion[] {
  return [...measureDirectives(state), ...measureShims(state)];
}

function resourceCounts(sites: readonly ResourceSite[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { id, live, piled } of sites) counts.set(`live ${id}`, live).set(`piled ${id}`, piled);
  return counts;
}

/** Before the garbage collection that ends a cycle, only earlier cycles' resources have outlived one. */
function survivorCounts(sites: readonly ResourceSite[]): Map<string, number> {
  return resourceCounts(sites.map((site) => ({ ...site, live: site.settled, piled: site.settled })));
}

function extended({ cycles, sizes }: Series, cycle: number, size: number): Series {
  return { cycles: [...cycles, cycle], sizes: [...sizes, size] };
}

function countsOf(state: PageState): Map<string, number> {
  const counts = new Map(leakingByRule(state).map((suspicion) => [suspicionKey(suspicion), suspicion.count]));
  for (const site of state.collections.sites) {
    if (!site.estimated) counts.set(`site ${site.id}`, site.live);
    if (holdsStrongly(site)) for (const { id, size } of site.notable) counts.set(`instance ${id}`, size);
  }
  return new Map([...counts, ...resourceCounts(state.resources?.sites ?? [])]);
}

const OF_RESOURCES = /^(?:live|piled)/;

/** Everything that the probe counts, after the warm-up and after each cycle. */
export class ProbeCounts {
  /** Without those that fell too low to be a leak. */
  #counts = new Map<string, Course>();
  readonly #fallen = new Set<string>();
  /** Those of single timeouts and frames, whose end is no news. */
  readonly #passing = new Set<string>();
  /** By the page's clock: each measurement, and the oldest acquisition in each site's pile. */
  readonly #measuredAt: number[] = [];
  #oldestAt = new Map<string, number>();
  #beforeWarmUp = new Map<string, number>();
  #plan = { cycles: DEFAULT_CYCLES, warmUpCycles: 0 };
  #cycle = -1;
  /** Something that was growing fell in the last cycle. */
  hasJustFallen = false;

  /** Whether passing entries may have hidden a leak, which only a look at rest would show. */
  get mayHideLeak(): boolean {
    return [...this.#counts].some(
      ([key, count]) => isSetBack(count, this.#plan.cycles) && this.#keepsPace(key, lastSize(count.series)),
    );
  }

  noteStart(sites: readonly ResourceSite[]): void {
    this.#beforeWarmUp = resourceCounts(sites);
  }

  notePlan(cycles: number, warmUpCycles: number): void {
    this.#plan = { cycles, warmUpCycles };
  }

  /** `uncollected` is the page just before the garbage collection. */
  record(state: PageState, uncollected: PageState): void {
    this.#cycle++;
    const { now } = state.page;
    this.#measuredAt.push(now);
    this.#oldestAt = new Map(state.resources?.sites.map(({ id, age }) => [`piled ${id}`, now - age]));
    const before = this.#counts;
    const sizes = countsOf(state);
    for (const { id } of state.resources?.sites.filter(expires) ?? [])
      this.#passing.add(`live ${id}`).add(`piled ${id}`);
    const survivors = survivorCounts(uncollected.resources?.sites ?? []);
    this.#counts = new Map();
    for (const [key, size] of sizes) {
      if (this.#fallen.has(key)) continue;
      const count = before.get(key) ?? { series: this.#startOf(key) };
      const next = this.#advanced(count, size, this.#passing.has(key) ? undefined : survivors.get(key));
      const hasFallen = size < lastSize(count.series);
      if (!hasFallen || this.#keepsPace(key, size) || survivorsOfSetback(next)) this.#counts.set(key, next);
    }
    this.hasJustFallen = [...before].some(
      ([key, count]) =>
        this.#trendOf(count) === "growing" &&
        (sizes.get(key) ?? -1) < lastSize(count.series) &&
        !this.#growing(key),
    );
    for (const key of before.keys()) if (!this.#counts.has(key)) this.#fallen.add(key);
  }

  /** Whether more cycles would tell if one of these skips cycles or has stopped. */
  isUndecided(...types: ("rule" | "piled" | "instance")[]): boolean {
    return [...this.#counts].some(
      ([key, count]) =>
        types.some((type) => key.startsWith(type)) &&
        this.#trendOf(count) === "undecided" &&
        !this.#hasTurnedOver(key, count),
    );
  }

  wasEmptied(state: PageState): boolean {
    const sizes = countsOf(state);
    return [...this.#counts].some(
      ([key, count]) =>
        !this.#passing.has(key) &&
        this.#trendOf(count) === "growing" &&
        isEmptiedAt(sizes.get(key) ?? 0, seriesOf(count)),
    );
  }

  /** Whether a count has ebbed in a way that puts its verdict in doubt. */
  isUnsettled(state: PageState): boolean {
    return this.#ebbed(state).some(
      ({ key, size, series }) => !this.#growing(key) || isDrainingAt(size, series),
    );
  }

  /** Further cycles would take an ebb for a fall, so those counts begin again. Answers whether there were any. */
  restartEbbed(state: PageState): boolean {
    const ebbed = this.#ebbed(state);
    for (const { key, size } of ebbed) this.#counts.set(key, { series: this.#startAt(size), isPaced: true });
    return ebbed.length > 0;
  }

  /** Each of these answers with the series if it is growing, and otherwise with null. */
  ofInstance(id: number): Series | null {
    const series = this.#growing(`instance ${id}`);
    return series?.cycles[0] === 0 ? series : null;
  }

  /** Collections come and go with whatever owns them, so only a rise in every cycle counts. */
  ofSite(id: number): Series | null {
    const series = this.#growing(`site ${id}`);
    return series?.cycles[0] === 0 && isSteady(series) ? series : null;
  }

  /** A rule may speak only after some measurements, as of a store that was just found. */
  ofSuspicion(suspicion: Suspicion): Series | null {
    return this.#growing(suspicionKey(suspicion));
  }

  resources(state: PageState): GrowingResource[] {
    return (state.resources?.sites ?? []).flatMap((site) => {
      const series = this.#growing(`live ${site.id}`);
      const isRoot = this.#growing(`piled ${site.id}`) !== null;
      return series && (isRoot || isSteady(series)) ? { site, series, isRoot } : [];
    });
  }

  /** The resources' counts that are lower than after the last cycle, and were growing or are still as large as a leak. */
  #ebbed(state: PageState): { key: string; size: number; series: Series }[] {
    return [...resourceCounts(state.resources?.sites ?? [])].flatMap(([key, size]) => {
      const count = this.#counts.get(key);
      if (!count || this.#passing.has(key) || !hasEbbedTo(size, count)) return [];
      const { series } = count;
      const stillGrows = stillGrowsAt(size, count, this.#plan.cycles);
      return stillGrows || this.#keepsPace(key, size) ? { key, size, series } : [];
    });
  }

  /** A resource's site has gained one for every action so far. A collection that falls is left to the deep scan. */
  #keepsPace(key: string, size: number): boolean {
    const gain = size - (this.#beforeWarmUp.get(key) ?? 0);
    return OF_RESOURCES.test(key) && !this.#passing.has(key) && gain >= this.#plan.warmUpCycles + this.#cycle;
  }

  /** All that it has came well after its last rise but one, so what it gained has not stayed. */
  #hasTurnedOver(key: string, { series: { cycles, sizes } }: Course): boolean {
    const rises = cycles.filter((_, index) => (sizes[index] as number) > (sizes[index - 1] ?? Infinity));
    const cycleAfter = (rises.at(-2) ?? Infinity) + 1;
    return (this.#oldestAt.get(key) ?? 0) > (this.#measuredAt[cycleAfter] ?? Infinity);
  }

  /** A resource's site is listed once it has any, so until then it had none. */
  #startOf(key: string): Series {
    const cycles = OF_RESOURCES.test(key) ? Array.from({ length: this.#cycle }, (_, cycle) => cycle) : [];
    return { cycles, sizes: cycles.map(() => 0) };
  }

  #advanced(count: Course, size: number, surviving: number | undefined): Course {
    const { series, survivors } = count;
    const bySize =
      size >= lastSize(series)
        ? { ...count, series: extended(series, this.#cycle, size) }
        : { ...count, series: this.#startAt(size), setback: setbackAfter(count) };
    if (surviving === undefined) return { ...bySize, survivors: undefined };
    const rises = survivors && risesEvenlyTo(surviving, survivors);
    return {
      ...bySize,
      survivors: rises ? extended(survivors, this.#cycle, surviving) : this.#startAt(surviving),
    };
  }

  #startAt(size: number): Series {
    return { cycles: [this.#cycle], sizes: [size] };
  }

  #trendOf(count: Course): Trend {
    return trendOfCourse(count, this.#plan.cycles);
  }

  #growing(key: string): Series | null {
    const count = this.#counts.get(key);
    return count && this.#trendOf(count) === "growing" ? seriesOf(count) : null;
  }
}
