import { type Position, shortPosition } from "../sources/positions.ts";

export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

/** "1 entry", "1,200 entries". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** Marks page text as code in a sentence. Its own backticks would end the mark early. */
export function code(text: string): string {
  return `\`${text.replaceAll("`", "'")}\``;
}

/** "`tooltips` (tooltip.js:1)", or the name alone. */
export function located(name: string, position: Position | null | undefined): string {
  return `${code(name)}${position ? ` (${shortPosition(position)})` : ""}`;
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

const BYTE_UNITS = ["B", "KB", "MB", "GB"];

/** "225 B", "1.3 MB", "40 KB". A kilobyte is 1,000 bytes, as in DevTools. */
export function formatBytes(bytes: number): string {
  let amount = bytes;
  let unit = 0;
  for (; Math.abs(amount) >= 999.5 && unit < BYTE_UNITS.length - 1; unit++) amount /= 1_000;
  const steps = unit > 0 && Math.abs(amount) < 10 ? 10 : 1;
  return `${formatCount(Math.round(amount * steps) / steps + 0)} ${BYTE_UNITS[unit]}`;
}

const TIME_UNITS = [
  ["h", 3_600_000],
  ["min", 60_000],
  ["s", 1_000],
] as const;

/** "500 ms", "1.5 s", "5 min". */
export function formatDuration(ms: number): string {
  const [unit, size] = TIME_UNITS.find(([, each]) => ms >= each) ?? ["ms", 1];
  return `${formatCount(Math.round((10 * ms) / size) / 10)} ${unit}`;
}

const conjunction = new Intl.ListFormat("en-GB");

/** "a, b and c" */
export function listPhrase(items: readonly string[]): string {
  return conjunction.format(items);
}
