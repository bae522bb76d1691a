import type { ResourceSite } from "../protocol/resources.ts";
import { expires } from "../resources/resource-suspicion.ts";
import { measureDirectives } from "../rules/directives/directive-rules.ts";
import type { Suspicion } from "../rules/rule.ts";
import { measureShims } from "../rules/shims/shim-rules.ts";
import { holdsStrongly } from "../rules/site-suspicion.ts";
import type { PageState } from "../session/page-state.ts";
import { isEmptiedAt, isSteady, lastSize, type Series, trendOf } from "./series.ts";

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

function countsOf(state: PageState): Map<string, number> {
  const counts = new Map(leakingByRule(state).map((suspicion) => [suspicionKey(suspicion), suspicion.count]));
  for (const site of state.collections.sites) {
    if (!site.estimated) counts.set(`site ${site.id}`, site.live);
    if (holdsStrongly(site)) for (const { id, size } of site.notable) counts.set(`instance ${id}`, size);
  }
  for (const { id, live, piled } of state.resources?.sites ?? [])
    counts.set(`live ${id}`, live).set(`piled ${id}`, piled);
  return counts;
}

/** Everything that the probe counts, after the warm-up and after each cycle. */
export class ProbeCounts {
  /** Only the series that have not fallen since they first appeared. */
  #series = new Map<string, Series>();
  readonly #fallen = new Set<string>();
  /** Those of single timeouts and frames, whose end is no news. */
  readonly #passing = new Set<string>();
  #cycle = -1;
  /** Something that was growing fell in the last cycle. */
  hasJustFallen = false;

  record(state: PageState): void {
    const cycle = ++this.#cycle;
    const before = this.#series;
    this.#series = new Map();
    for (const [key, count] of countsOf(state)) {
      const series = before.get(key) ?? this.#startOf(key);
      if (this.#fallen.has(key) || count < lastSize(series)) continue;
      this.#series.set(key, { cycles: [...series.cycles, cycle], sizes: [...series.sizes, count] });
    }
    const fallen = [...before].filter(([key]) => !this.#series.has(key));
    for (const [key] of fallen) this.#fallen.add(key);
    this.hasJustFallen = fallen.some(([, series]) => trendOf(series) === "growing");
    for (const { id } of state.resources?.sites.filter(expires) ?? [])
      this.#passing.add(`live ${id}`).add(`piled ${id}`);
  }

  /** Whether more cycles would tell if one of these skips cycles or has stopped. */
  isUndecided(...types: ("rule" | "piled" | "instance")[]): boolean {
    return [...this.#series].some(
      ([key, series]) => types.some((type) => key.startsWith(type)) && trendOf(series) === "undecided",
    );
  }

  wasEmptied(state: PageState): boolean {
    const counts = countsOf(state);
    return [...this.#series].some(
      ([key, series]) => !this.#passing.has(key) && isEmptiedAt(counts.get(key) ?? 0, series),
    );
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

  /** A resource's site is listed once it has any, so until then it had none. */
  #startOf(key: string): Series {
    const cycles = /^(?:live|piled)/.test(key)
      ? Array.from({ length: this.#cycle }, (_, cycle) => cycle)
      : [];
    return { cycles, sizes: cycles.map(() => 0) };
  }

  #growing(key: string): Series | null {
    const series = this.#series.get(key);
    return series && trendOf(series) === "growing" ? series : null;
  }
}
