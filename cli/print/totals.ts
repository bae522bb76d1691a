import type { Totals } from "../../core/findings/totals.ts";
import {
  isFlat,
  metricTitle,
  rangePhrase,
  totalsPhrase,
  trendPhrase,
} from "../../core/report/totals-phrases.ts";
import { bars } from "./bars.ts";
import { type Style, safeText } from "./terminal.ts";

export function formatTotals(totals: Totals, hasLeak: boolean, style: Style): string {
  if (totals.length === 0) return "";
  const column = (cells: string[]): string[] => {
    const width = cells.reduce((widest, { length }) => Math.max(widest, length), 0);
    return cells.map((cell) => cell.padEnd(width));
  };
  const titles = column(totals.map((total) => safeText(metricTitle(total))));
  const ranges = column(totals.map(rangePhrase));
  const rows = totals.map((total, index) => {
    // Stretched to the bars' height, noise would look like a trend.
    const chart = bars(isFlat(total) ? total.sizes.map(() => 0) : total.sizes);
    const row = `   ${titles[index]}  ${chart}  ${ranges[index]}  ${trendPhrase(total)}`;
    return isFlat(total) ? style.dim(row) : row;
  });
  return [safeText(totalsPhrase(totals, hasLeak)), ...rows].join("\n");
}
