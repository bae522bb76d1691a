import type { SiteSummary } from "../protocol/collections.ts";
import type { PageInfo } from "../protocol/page.ts";
import type { Finished, ProbeClient } from "../protocol/probe-client.ts";

/** A site's counts from the time `at` until the next sample. */
export interface Sample {
  at: number;
  live: number;
  entries: number;
}

export interface Site extends SiteSummary {
  /** A sample for each change; the older half is thinned out when there are too many. */
  history: readonly Sample[];
  /** `settledLive` after each of the last garbage collections that changed it. */
  survivors: readonly { gcEpoch: number; live: number }[];
}

export interface CollectionsState {
  /** The cursor: the number of the last census. */
  census: number;
  sites: readonly Site[];
}

export const NO_COLLECTIONS: CollectionsState = { census: 0, sites: [] };

const MAX_SAMPLES = 120;
const MAX_SURVIVOR_COUNTS = 8;

function withSample(history: readonly Sample[], sample: Sample): readonly Sample[] {
  const last = history.at(-1);
  if (last?.live === sample.live && last.entries === sample.entries) return history;
  const kept =
    history.length < MAX_SAMPLES
      ? history
      : history.filter((_, index) => index % 2 === 0 || index > MAX_SAMPLES / 2);
  return [...kept, sample];
}

function advance(previous: Site | undefined, summary: SiteSummary, page: PageInfo): Site {
  const survivors = previous?.survivors ?? [];
  const last = survivors.at(-1);
  const survivorsChanged = !last || (last.gcEpoch < page.gcEpoch && last.live !== summary.settledLive);
  return {
    ...summary,
    history: withSample(previous?.history ?? [], {
      at: page.now,
      live: summary.live,
      entries: summary.entries,
    }),
    survivors: survivorsChanged
      ? [...survivors, { gcEpoch: page.gcEpoch, live: summary.settledLive }].slice(-MAX_SURVIVOR_COUNTS)
      : survivors,
  };
}

export async function pullCollections(
  client: ProbeClient,
  previous: CollectionsState,
  { census, changed, alive }: Finished<"census">,
  page: PageInfo,
): Promise<CollectionsState> {
  const since = previous.census;
  const sites = new Map(previous.sites.map((site) => [site.id, site]));
  for (let offset = 0; offset < Math.min(changed, alive.length); ) {
    const summaries = await client.call("sites", { since, offset });
    if (summaries.length === 0) break;
    for (const summary of summaries) sites.set(summary.id, advance(sites.get(summary.id), summary, page));
    offset += summaries.length;
  }
  return { census, sites: alive.flatMap((id) => sites.get(id) ?? []) };
}
