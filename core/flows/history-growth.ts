import type { Finding } from "../findings/finding.ts";
import type { DrivenTab } from "./driven-tab.ts";

/** More than this is data that the page caches by entry, which is its own leak. */
const MOST_BYTES_A_CYCLE = 1_000;

function valuesIn(state: unknown): (string | number)[] {
  if (typeof state === "string" || typeof state === "number") return [state];
  return typeof state === "object" && state !== null ? Object.values(state).flatMap(valuesIn) : [];
}

/** Routers note a scroll position under a key for each history entry, and it is the hunt that adds those. */
export class HistoryKeys {
  readonly #visits = new Map<string | number, number>();

  async note(tab: DrivenTab): Promise<void> {
    // Chromium caches the state for one world, and a read from another would leave the page a stale one.
    const state = await (await tab.top()).callAsPage("() => history.state", null).catch(() => null);
    for (const value of new Set(valuesIn(state))) this.#visits.set(value, (this.#visits.get(value) ?? 0) + 1);
  }

  /** Whether the finding is a small table of such keys. */
  explain({ samples, bytes, ownership }: Finding): boolean {
    if ((bytes?.perCycle ?? 0) > MOST_BYTES_A_CYCLE) return false;
    const fresh = [...this.#visits].flatMap(([value, visits]) => (visits === 1 ? [value] : []));
    // Any counter can look like a router's, so numbers count only inside a dependency.
    const isKey = (value: string | number): boolean =>
      typeof value === "string" ? value.length > 3 : ownership?.code === "dependency";
    const keys = fresh.filter(isKey).map(String);
    const keyOf = (sample: string): string => (sample.split(/ → |: /, 1)[0] ?? "").replaceAll('"', "");
    return samples.length > 0 && samples.every((sample) => keys.includes(keyOf(sample)));
  }
}
