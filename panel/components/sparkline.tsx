import "./chart.css";
import type { JSX } from "preact";

/** The shape of a few values, from zero to their peak, as wide as its cell. */
export function Sparkline({ values, label }: { values: readonly number[]; label: string }): JSX.Element {
  const peak = Math.max(1, ...values);
  const shown = values.length === 1 ? [...values, ...values] : values;
  const points = shown.map(
    (value, index) =>
      `${((index / (shown.length - 1)) * 100).toFixed(1)} ${(13 - (value / peak) * 12).toFixed(1)}`,
  );
  const line = `M${points.join("L") || "0 13"}`;
  return (
    <svg
      class={values.every((value) => value === values[0]) ? "sparkline sparkline-flat" : "sparkline"}
      role="img"
      aria-label={label}
      viewBox="0 0 100 14"
      preserveAspectRatio="none"
    >
      <path class="chart-area" d={`${line}V14H0z`} />
      <path class="chart-line" d={line} />
    </svg>
  );
}
