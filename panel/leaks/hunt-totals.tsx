import type { JSX } from "preact";
import type { Total, Totals } from "../../core/findings/totals.ts";
import {
  formatAmount,
  metricTitle,
  rangePhrase,
  totalsPhrase,
  trendPhrase,
} from "../../core/report/totals-phrases.ts";
import { Chart, type Series } from "../components/chart.tsx";
import { formatCycle } from "./finding-evidence.tsx";
import { Fold } from "./fold.tsx";

/** A leak is a sliver of a whole heap, so growth is drawn from the start. What is flat is drawn whole. */
function seriesOf({ sizes, growing, explained, perCycle }: Total): Series[] {
  if (!growing) return [{ name: "Size", points: sizes.map((y, x) => ({ x, y })) }];
  const [start = 0] = sizes;
  const ends = [0, sizes.length - 1];
  return [
    { name: "Growth", points: sizes.map((y, x) => ({ x, y: y - start })) },
    { name: "Explained", points: ends.map((x) => ({ x, y: x * Math.min(explained, perCycle) })) },
  ];
}

function TotalChart({ total }: { total: Total }): JSX.Element {
  const title = `${metricTitle(total)}: ${rangePhrase(total)}`;
  return (
    <div>
      <strong>{title}</strong>
      <div class="subtle">{trendPhrase(total)}</div>
      <Chart
        label={`${title}, ${trendPhrase(total)}`}
        series={seriesOf(total)}
        formatX={formatCycle}
        formatY={(amount) => formatAmount(total, amount)}
        height={total.growing ? 100 : 64}
      />
    </div>
  );
}

/** The browser's own measures across a hunt, those that grew first. A clean verdict shows them unfolded. */
export function HuntTotals({ totals, hasLeak }: { totals: Totals; hasLeak: boolean }): JSX.Element {
  return (
    <section class="totals" aria-label="Totals">
      <Fold title={totalsPhrase(totals, hasLeak)} startsOpen={!hasLeak}>
        <div class="totals-charts">
          {totals
            .toSorted((a, b) => Number(b.growing) - Number(a.growing))
            .map((total) => (
              <TotalChart key={total.metric} total={total} />
            ))}
        </div>
      </Fold>
    </section>
  );
}
