import type { JSX } from "preact";
import { formatCount } from "../../core/findings/wording.ts";
import type { Site } from "../../core/session/collections-state.ts";
import { Chart } from "../components/chart.tsx";
import type { InspectedPage } from "../store/inspected-page.ts";
import { samplesBetween } from "./site-history.ts";
import { watchedSince } from "./site-rows.ts";

const MINUTES_FROM_MS = 180_000;

/** A site's entries, and its instances if it has had several, by the time since the page loaded. */
export function SizeChart({ page, site }: { page: InspectedPage; site: Site }): JSX.Element {
  const from = watchedSince(page);
  const { now } = page.state.value.page;
  const samples = samplesBetween(site.history, from, now);
  const [unit, unitMs] = now - from < MINUTES_FROM_MS ? ["s", 1_000] : ["min", 60_000];
  const seriesOf = (name: string, count: "entries" | "live") => ({
    name,
    points: samples.map((sample) => ({ x: sample.at / unitMs, y: sample[count] })),
  });
  const hasSeveral = samples.some(({ live }) => live > 1);
  return (
    <Chart
      stepped
      label={`Entries over time, from ${formatCount(samples[0]?.entries ?? 0)} to ${formatCount(site.entries)}`}
      series={[seriesOf("Entries", "entries"), ...(hasSeveral ? [seriesOf("Instances", "live")] : [])]}
      formatX={(time) => `${formatCount(time)} ${unit}`}
    />
  );
}
