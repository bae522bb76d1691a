import { MAX_PAGE_ROWS } from "../protocol/wire.ts";
import { whereabouts } from "../rules/site-suspicion.ts";
import type { PageState } from "../session/page-state.ts";
import type { Trace } from "../sources/positions.ts";
import type { Adder } from "./deep-protocol.ts";
import type { HuntTarget } from "./target.ts";

export type Whereabouts = ReturnType<typeof whereabouts>;

/** Finds the probe's collections by id. Few are needed that are not their site's notable ones, so the rest load on demand. */
export class TrackedCollections {
  readonly #state: PageState;
  readonly #target: HuntTarget;
  readonly #notable: Map<number, Whereabouts>;
  #others: Promise<Map<number, Whereabouts>> | undefined;

  constructor(state: PageState, target: HuntTarget) {
    this.#state = state;
    this.#target = target;
    this.#notable = new Map(
      state.collections.sites.flatMap((site) =>
        site.notable.map((each) => [each.id, whereabouts(site, each)]),
      ),
    );
  }

  async find(id: number | null): Promise<Whereabouts | undefined> {
    if (id === null || this.#notable.has(id)) return this.#notable.get(id ?? -1);
    this.#others ??= this.#loadOthers();
    return (await this.#others).get(id);
  }

  /** The stack that adds to a holder, whether the scan's trap took it or the probe. */
  async traceOf({ stack, addStack, instance, resource }: Adder): Promise<Trace> {
    const { resolver, session } = this.#target;
    const site = this.#state.resources?.sites.find(({ id }) => id === resource);
    if (site) return session.trace(site.stack, "add");
    return stack
      ? resolver.resolve(stack, "add")
      : session.trace(addStack ?? (await this.find(instance))?.grownStack ?? null, "add");
  }

  async #loadOthers(): Promise<Map<number, Whereabouts>> {
    const found = new Map<number, Whereabouts>();
    for (const site of this.#state.collections.sites) {
      if (site.live <= site.notable.length || site.history.length < 2) continue;
      const { rows } = await this.#target.session.client.call("instances", {
        site: site.id,
        offset: 0,
        limit: MAX_PAGE_ROWS,
      });
      for (const row of rows) found.set(row.id, whereabouts(site, row));
    }
    return found;
  }
}
