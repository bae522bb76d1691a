import type { InstanceSummary, SiteSummary } from "../../core/protocol/collections.ts";
import { List, listFrom } from "../base/containers.ts";
import { gcEpoch } from "../base/gc-epoch.ts";
import { max } from "../base/intrinsics.ts";
import { detachedCount } from "./contents-scan.ts";
import type { CreationSite } from "./creation-sites.ts";
import { isPageInUse } from "./growth.ts";
import { FIRST_MILESTONE } from "./recording.ts";
import type { Tracked } from "./tracked.ts";

/** A site sampled fewer times may be a one-off that happened to fall inside another site's burst. */
const FEWEST_TO_EXTRAPOLATE = 3;

function detachedIn({ scan }: Tracked): number {
  return scan?.contents ? detachedCount(scan.contents) : 0;
}

function countedRises({ growth }: Tracked): number {
  return growth && (growth.isInUse || !isPageInUse()) ? growth.rises : 0;
}

function risesOf(tracked: Tracked): number {
  return tracked.growth?.stalls === 0 ? countedRises(tracked) : 0;
}

export function summarizeInstance(tracked: Tracked): InstanceSummary {
  const { id, size, bornAt, createdStack, growth } = tracked;
  return {
    id,
    size,
    estimated: tracked.weakKeys?.partial ?? false,
    bornAt,
    createdStack,
    addStack: tracked.addStack ?? (size > 0 ? tracked.site.addStack : null),
    owner: tracked.owner ?? undefined,
    settled: tracked.bornEpoch < gcEpoch,
    peak: max(growth?.peak ?? 0, size),
    rises: countedRises(tracked),
    growingFor: growth ? growth.lastRiseAt - growth.firstRiseAt : 0,
    stalls: growth?.stalls ?? 0,
    contents: tracked.scan?.contents ?? null,
  };
}

/** Adds up one site's living collections during a census. */
export class SiteTally {
  readonly instances = new List<Tracked>();
  readonly #totals: SiteSummary;
  #largest: Tracked;
  #longestGrowing: Tracked;
  #mostDetached: Tracked;

  constructor({ id, kind, className, stack, adopted }: CreationSite, first: Tracked) {
    this.#largest = this.#longestGrowing = this.#mostDetached = first;
    this.#totals = {
      id,
      kind,
      className,
      stack,
      adopted,
      live: 0,
      entries: 0,
      settledLive: 0,
      settledEntries: 0,
      estimated: false,
      detachedSurvived: 0,
      detachedFresh: 0,
      notable: [],
    };
  }

  add(tracked: Tracked): void {
    const totals = this.#totals;
    const { size, site } = tracked;
    // Those that grow are adopted one by one, so a sample must not stand for them as well.
    const weight = size < FIRST_MILESTONE && site.recorded >= FEWEST_TO_EXTRAPOLATE ? tracked.weight : 1;
    this.instances.push(tracked);
    totals.live += weight;
    totals.entries += weight * size;
    if (tracked.bornEpoch < gcEpoch) {
      totals.settledLive += weight;
      totals.settledEntries += weight * size;
    }
    totals.estimated ||= tracked.weight > 1 || (tracked.weakKeys?.partial ?? false);
    const survived = tracked.scan?.contents?.detachedSurvived ?? 0;
    totals.detachedSurvived += survived;
    totals.detachedFresh += detachedIn(tracked) - survived;
    if (size > this.#largest.size) this.#largest = tracked;
    if (risesOf(tracked) > risesOf(this.#longestGrowing)) this.#longestGrowing = tracked;
    if (detachedIn(tracked) > detachedIn(this.#mostDetached)) this.#mostDetached = tracked;
  }

  summary(): SiteSummary {
    const notable = listFrom([this.#largest, this.#longestGrowing, this.#mostDetached])
      .filter((tracked, index, all) => all.indexOf(tracked) === index)
      .map(summarizeInstance);
    return { ...this.#totals, notable };
  }
}
