import { measureDirectives } from "../rules/directives/directive-rules.ts";
import type { Suspicion } from "../rules/rule.ts";
import { measureShims } from "../rules/shims/shim-rules.ts";
import { holdsStrongly } from "../rules/site-suspicion.ts";
import type { PageState } from "../session/page-state.ts";

/** A rule may speak only after some measurements, as of a store that was just found. It must then rise this often. */
const FEWEST_RISES_AFTER_SILENCE = 2;

export function suspicionKey({ kind, subject, grownStack }: Suspicion): string {
  // One directive can leave several things behind, each from a line of its own.
  const line = kind === "directive-leftover" ? grownStack : "";
  return ["rule", kind, subject.shim, subject.directive, subject.site, line].join();
}

/** The suspicions that count what shims and directives leak. */
export function leakingByRule(state: PageState): Suspicion[] {
  return [...measureDirectives(state), ...measureShims(state)];
}

/** Everything that the probe counts, after the warm-up and after each cycle. */
export class ProbeGrowth {
  /** Only the series that have risen in every measurement since they first appeared. */
  #rising = new Map<string, number[]>();
  readonly #stopped = new Set<string>();
  #measurements = 0;

  record(state: PageState): void {
    const counts = new Map(
      leakingByRule(state).map((suspicion) => [suspicionKey(suspicion), suspicion.count]),
    );
    for (const site of state.collections.sites) {
      if (!site.estimated) counts.set(`site ${site.id}`, site.live);
      if (holdsStrongly(site)) for (const { id, size } of site.notable) counts.set(`instance ${id}`, size);
    }
    const before = this.#rising;
    this.#rising = new Map();
    for (const [key, count] of counts) {
      const sizes = before.get(key) ?? [];
      if (!this.#stopped.has(key) && count > (sizes.at(-1) ?? -1)) this.#rising.set(key, [...sizes, count]);
    }
    for (const key of before.keys()) if (!this.#rising.has(key)) this.#stopped.add(key);
    this.#measurements++;
  }

  /** Each of these answers with the sizes if they rose in every cycle, and otherwise with null. */
  ofInstance(id: number): number[] | null {
    return this.#complete(`instance ${id}`);
  }

  ofSite(id: number): number[] | null {
    return this.#complete(`site ${id}`);
  }

  ofSuspicion(suspicion: Suspicion): number[] | null {
    const sizes = this.#rising.get(suspicionKey(suspicion)) ?? [];
    return sizes.length === this.#measurements || sizes.length > FEWEST_RISES_AFTER_SILENCE ? sizes : null;
  }

  #complete(key: string): number[] | null {
    const sizes = this.#rising.get(key) ?? [];
    return sizes.length === this.#measurements ? sizes : null;
  }
}
