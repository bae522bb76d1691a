import { titleIn } from "../findings/kinds.ts";
import type { Metric, Total, Totals } from "../findings/totals.ts";
import { formatBytes, formatCount, listPhrase } from "../findings/wording.ts";

const METRIC_TITLES: Record<Metric, string> = {
  heap: "Script heap",
  buffers: "Buffers",
  nodes: "DOM nodes",
  listeners: "Listeners",
  documents: "Documents",
  workers: "Workers",
};

export function metricTitle({ metric }: Total): string {
  return titleIn(METRIC_TITLES, metric);
}

function isInBytes({ metric }: Total): boolean {
  return metric === "heap" || metric === "buffers";
}

export function formatAmount(total: Total, amount: number): string {
  return isInBytes(total) ? formatBytes(amount) : formatCount(Math.round(amount * 10) / 10 + 0);
}

/** "1.2 MB → 1.5 MB", or one amount where the two read the same. */
export function rangePhrase(total: Total): string {
  const ends = [total.sizes[0], total.sizes.at(-1)].map((size) => formatAmount(total, size ?? 0));
  return [...new Set(ends)].join(" → ");
}

/** An application's heap rises by this much each cycle while it warms up. */
const MOST_NOISE_BYTES = 50_000;

/** Neither growing, nor rising in fits that are too large to pass for noise. */
export function isFlat(total: Total): boolean {
  return !total.growing && total.perCycle < (isInBytes(total) ? MOST_NOISE_BYTES : 1);
}

/** It rose in every cycle, though by no more than compiling a large application can take. */
function mayBeWarmingUp(total: Total): boolean {
  const { sizes, metric } = total;
  const risesAlways =
    sizes.length > 2 && sizes.slice(1).every((size, cycle) => size > (sizes[cycle] as number));
  return metric === "heap" && risesAlways && !isFlat(total);
}

/** Bytes are estimates, so a little more than all of the growth can come out. */
function share(explained: number, growth: number): string {
  return `${Math.round(100 * Math.max(0, Math.min(1, growth > 0 ? explained / growth : 0)))}%`;
}

/** "+40 KB each cycle, 98% explained", or "flat". */
export function trendPhrase(total: Total): string {
  const { perCycle, growing, explained } = total;
  const gain = `+${formatAmount(total, perCycle)} each cycle`;
  if (growing) return `${gain}, ${share(explained, perCycle)} explained`;
  if (mayBeWarmingUp(total)) {
    const rest = explained >= perCycle / 100 ? `${share(explained, perCycle)} explained; the rest` : "which";
    return `${gain}, ${rest} may be the engine warming up`;
  }
  if (!isFlat(total)) return `${gain}, but not steadily`;
  return perCycle > 0 ? `flat (${gain} is within noise)` : "flat";
}

/** Beside a confirmed leak, flat totals need an explanation. Without one, so does what the hunt left out. */
export function totalsPhrase(totals: Totals, hasLeak: boolean): string {
  if (!hasLeak && totals.some(({ metric, sizes }) => metric === "workers" && sizes.at(-1)))
    return `${summaryOf(totals)} A leak inside a worker needs a hunt in that worker.`;
  const isMemoryFlat = totals.filter(isInBytes).every(isFlat);
  const caveat = " Small leaks, blobs, styles and workers' memory do not show here.";
  return summaryOf(totals) + (hasLeak && isMemoryFlat ? caveat : "");
}

/** "Memory grows by 40 KB each cycle, and the findings explain 98% of that." */
function summaryOf(totals: Totals): string {
  const rising = totals.filter((total) => !isFlat(total));
  if (rising.length === 0) return "The browser's totals stayed flat.";
  const memory = rising.filter((total) => total.growing && isInBytes(total));
  if (memory.length === 0) {
    const others = rising.filter((total) => !isInBytes(total)).map(metricTitle);
    const rise = rising.some(mayBeWarmingUp)
      ? "Memory rose, as it also does while the engine warms up."
      : "Memory rose, but not steadily.";
    const opening = rising.some(isInBytes) ? rise : "Memory stayed flat.";
    return others.length > 0 ? `${opening} Rising: ${listPhrase(others)}.` : opening;
  }
  const growth = memory.reduce((sum, { perCycle }) => sum + perCycle, 0);
  const explained = memory.reduce((sum, each) => sum + Math.min(each.explained, each.perCycle), 0);
  return `Memory grows by ${formatBytes(growth)} each cycle, and the findings explain ${share(explained, growth)} of that.`;
}
