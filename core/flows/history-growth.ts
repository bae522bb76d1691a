import type { Finding } from "../findings/finding.ts";
import { code } from "../findings/wording.ts";
import type { HuntResult } from "../hunt/hunt.ts";
import type { World } from "./world.ts";

/** More than this is data that the page caches by entry, which is its own leak. */
const MOST_BYTES_A_CYCLE = 1_000;
/** An entry that one cycle ends on is the one that the next starts on. */
const MOST_CYCLES_OF_A_KEY = 2;

type Value = string | number;

function valuesIn(state: unknown): Value[] {
  if (typeof state === "string" || typeof state === "number") return [state];
  return typeof state === "object" && state !== null ? Object.values(state).flatMap(valuesIn) : [];
}

/** Routers note a scroll position under a key for each history entry, and it is the hunt that adds those. */
export class HistoryKeys {
  /** For each value that `history.state` has had, the cycles in which it had it. */
  readonly #cycles = new Map<Value, Set<number>>();
  #cycle = 0;

  async note(top: World): Promise<void> {
    // Chromium caches the state for one world, and a read from another would leave the page a stale one.
    const state = await top.callAsPage("() => history.state", null).catch(() => null);
    await top.release();
    for (const value of valuesIn(state))
      this.#cycles.set(value, (this.#cycles.get(value) ?? new Set()).add(this.#cycle));
  }

  endCycle(): void {
    this.#cycle++;
  }

  /** Turns each finding that is a small table of such keys into a note. */
  setAside({ findings, hunt }: HuntResult): HuntResult {
    const aside = findings.filter((finding) => this.#explain(finding));
    const notes = aside.map(
      ({ name }) => `${code(name)} grows only with the history entries that the hunt adds.`,
    );
    return {
      findings: findings.filter((finding) => !aside.includes(finding)),
      hunt: { ...hunt, notes: [...hunt.notes, ...notes] },
    };
  }

  #explain({ samples, bytes, ownership }: Finding): boolean {
    if ((bytes?.perCycle ?? 0) > MOST_BYTES_A_CYCLE) return false;
    // Any counter can look like a router's, so numbers count only inside a dependency.
    const isKey = ([value, cycles]: [Value, Set<number>]): boolean =>
      cycles.size <= MOST_CYCLES_OF_A_KEY &&
      (typeof value === "string" ? value.length > 3 : ownership?.code === "dependency");
    const keys = [...this.#cycles].filter(isKey).map(([value]) => String(value));
    const keyOf = (sample: string): string => (sample.split(/ → |: /, 1)[0] ?? "").replaceAll('"', "");
    return samples.length > 0 && samples.every((sample) => keys.includes(keyOf(sample)));
  }
}
