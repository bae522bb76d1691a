import "./chart.css";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { useSize } from "../hooks/use-size.ts";
import { linearScale, logScale } from "./chart-scale.ts";

export interface Series {
  name: string;
  points: readonly { x: number; y: number }[];
}

interface ChartProps {
  /** What it shows, for those who cannot see it. */
  label: string;
  /** Up to three. Several get a legend. */
  series: readonly Series[];
  formatX?(value: number): string;
  formatY?(value: number): string;
  /** Each value holds until the next, as a size does. Otherwise points are marked and joined. */
  stepped?: boolean;
  logX?: boolean;
  logY?: boolean;
  height?: number;
}

const MARGIN = { top: 8, right: 26, bottom: 18, left: 48 };
const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 }).format;

export function Chart(props: ChartProps): JSX.Element {
  const { label, series, formatX = compact, formatY = compact, stepped, height = 110 } = props;
  const container = useRef<HTMLDivElement>(null);
  const { width } = useSize(container);
  const xs = series.flatMap(({ points }) => points.map(({ x }) => x));
  const ys = series.flatMap(({ points }) => points.map(({ y }) => y));
  const leastStep = (values: number[]): number => (values.every(Number.isInteger) ? 1 : 0);
  const xSteps = Math.max(2, Math.floor(width / 80));
  const xScale = props.logX
    ? logScale(xs, xSteps)
    : linearScale(Math.min(...xs), Math.max(...xs), { steps: xSteps, leastStep: leastStep(xs) });
  const yScale = props.logY
    ? logScale(ys, 4)
    : linearScale(Math.min(0, ...ys), Math.max(0, ...ys), {
        steps: height < 100 ? 2 : 4,
        roundUp: true,
        leastStep: leastStep(ys),
      });
  const right = width - MARGIN.right;
  const bottom = height - MARGIN.bottom;
  const toX = (x: number): number => MARGIN.left + xScale.place(x) * (right - MARGIN.left);
  const toY = (y: number): number => bottom - yScale.place(y) * (bottom - MARGIN.top);
  const line = ({ points }: Series): string =>
    points
      .map(({ x, y }, index) => {
        if (index === 0) return `M${toX(x)} ${toY(y)}`;
        return stepped ? `H${toX(x)}V${toY(y)}` : `L${toX(x)} ${toY(y)}`;
      })
      .join("");

  return (
    <div ref={container} class="chart">
      <svg role="img" aria-label={label} width="100%" height={height}>
        {width > 0 && xs.length > 0 && (
          <>
            {yScale.ticks.map((tick) => (
              <g key={tick}>
                <path class="chart-grid" d={`M${MARGIN.left} ${Math.round(toY(tick)) + 0.5}H${right}`} />
                <text x={MARGIN.left - 5} y={toY(tick) + 3.5} text-anchor="end">
                  {formatY(tick)}
                </text>
              </g>
            ))}
            {xScale.ticks.map((tick) => (
              <text key={tick} x={toX(tick)} y={height - 4} text-anchor="middle">
                {formatX(tick)}
              </text>
            ))}
            {series.map((each, index) => (
              <g key={each.name} style={{ color: `var(--series-${index + 1})` }}>
                {series.length === 1 && (
                  <path class="chart-area" d={`${line(each)}V${bottom}H${toX(Math.min(...xs))}z`} />
                )}
                <path class="chart-line" d={line(each)} />
                {!stepped &&
                  each.points.map(({ x, y }) => (
                    <circle key={x} cx={toX(x)} cy={toY(y)} r={2.5}>
                      <title>{`${each.name}, ${formatX(x)}: ${formatY(y)}`}</title>
                    </circle>
                  ))}
              </g>
            ))}
          </>
        )}
      </svg>
      {series.length > 1 && (
        <div class="chart-legend">
          {series.map(({ name }, index) => (
            <span key={name} style={{ "--swatch": `var(--series-${index + 1})` }}>
              {name}
            </span>
          ))}
        </div>
      )}
    </div>
  );
}
