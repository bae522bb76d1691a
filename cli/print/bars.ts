const BARS = "▁▂▃▄▅▆▇█";
const MOST_BARS = 24;

/** A row of bars, from the least of `sizes` to the greatest. */
export function bars(sizes: readonly number[]): string {
  const shown = sizes.filter((_, index) => index % Math.ceil(sizes.length / MOST_BARS) === 0);
  const least = Math.min(...shown);
  const range = Math.max(...shown) - least || 1;
  return shown.map((size) => BARS[Math.round(((size - least) / range) * (BARS.length - 1))]).join("");
}
