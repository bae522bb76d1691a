export function quantile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * share))] ?? Number.NaN;
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

/** Half the width of the median's 95% confidence interval, from the ranks alone. Too few values have none. */
export function marginOfMedian(values: readonly number[]): number | undefined {
  const reach = 0.98 / Math.sqrt(values.length);
  return reach < 0.5 ? (quantile(values, 0.5 + reach) - quantile(values, 0.5 - reach)) / 2 : undefined;
}

export function milliseconds(value: number): string {
  return `${value.toFixed(value < 20 ? 1 : 0)} ms`;
}

/** Prints Markdown, so that it can go into the docs as it is. */
export function printHeader(...titles: string[]): void {
  console.log(`\n| ${titles.join(" | ")} |\n|${"---|".repeat(titles.length)}`);
}

export function printRow(...cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}
