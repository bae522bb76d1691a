import type { TraceSource } from "../findings/describe.ts";
import type { Suspicion } from "../rules/rule.ts";
import type { TraceResolver } from "../sources/positions.ts";
import type { PageState } from "./page-state.ts";

/** Entries, where it is about one collection: more of them may be detached without it being in use. */
function sizeOf({ subject, count }: Suspicion, { collections }: PageState): number {
  const site = collections.sites.find(({ id }) => id === subject.site);
  return site?.notable.find(({ id }) => id === subject.instance)?.size ?? count;
}

/**
 * What a module made before a hot update replaced it stays in memory, which is the dev server's doing. Its old
 * code may still be running, though, so what goes on growing is a leak all the same.
 */
export class ReplacedCode {
  readonly #sizes = new Map<string, number>();
  #revision = 0;

  async withoutLeftovers(
    suspicions: readonly Suspicion[],
    state: PageState,
    source: TraceSource & { resolver: TraceResolver },
  ): Promise<Suspicion[]> {
    const traces = await Promise.all(
      suspicions.map(({ createdStack, grownStack }) =>
        createdStack === null ? source.trace(grownStack, "add") : source.trace(createdStack, "create"),
      ),
    );
    if (this.#revision !== source.resolver.revision) this.#sizes.clear();
    this.#revision = source.resolver.revision;
    return suspicions.filter((suspicion, index) => {
      if (!traces[index]?.replaced) return true;
      const key = JSON.stringify([
        suspicion.kind,
        suspicion.subject,
        suspicion.createdStack ?? suspicion.grownStack,
      ]);
      const size = sizeOf(suspicion, state);
      if (!this.#sizes.has(key)) this.#sizes.set(key, size);
      return size > (this.#sizes.get(key) ?? size);
    });
  }
}
