import type { Metric } from "../findings/totals.ts";
import type { Cdp } from "../host.ts";

export type Reading = Partial<Record<Metric, number>>;

/** One of the browser's measures across a hunt, before the findings are set against it. */
export interface MeasuredTotal {
  metric: Metric;
  sizes: number[];
  /** The slope of the whole series, and what it gained in nearly every recent cycle. */
  perCycle: number;
  steadyGain: number;
  /** The most that it can be said to gain in a cycle, whether it grows in bursts or once fell. */
  mostGain: number;
  /** Its gains are nearly equal, as a leak's are and the engine's seldom are. */
  isRegular: boolean;
  /** A steady gain up to this may be the engine's own doing. */
  noise: number;
}

interface Counters {
  metrics: { name: string; value: number }[];
}

const COUNTERS = {
  Nodes: "nodes",
  JSEventListeners: "listeners",
  Documents: "documents",
  WorkerGlobalScopes: "workers",
} as const;
const METRICS: Metric[] = ["heap", "buffers", ...Object.values(COUNTERS)];

const RECENT_CYCLES = 7;
/** With this many gains, the smallest may be an accident such as the engine dropping old bytecode. */
const FEWEST_WITH_AN_OUTLIER = 6;
const REGULAR_SPREAD = 1.25;
const LEAST_NOISE_BYTES = 8_000;
/** The engine compiles and profiles a large application for dozens of cycles, which costs up to this share of its heap each. */
const WARM_UP_SHARE = 0.006;
/** A small page, with Keyhole's own scripts. */
const SMALL_HEAP_BYTES = 3_000_000;

export async function readMemory(cdp: Pick<Cdp, "send">): Promise<{ heap: number; buffers?: number }> {
  const usage = await cdp.send<{ usedSize: number; backingStorageSize?: number }>("Runtime.getHeapUsage");
  return { heap: usage.usedSize, buffers: usage.backingStorageSize };
}

/** Call it after a full garbage collection. A worker has no counters. */
export async function readTotals(cdp: Cdp): Promise<Reading> {
  const [reading, counters]: [Reading, Counters] = await Promise.all([
    readMemory(cdp),
    cdp
      .send("Performance.enable")
      .then(() => cdp.send<Counters>("Performance.getMetrics"))
      .catch(() => ({ metrics: [] })),
  ]);
  for (const [name, metric] of Object.entries(COUNTERS))
    reading[metric] = counters.metrics.find((each) => each.name === name)?.value;
  return reading;
}

export function documentsPileUp(totals: readonly MeasuredTotal[]): boolean {
  return totals.some(({ metric, steadyGain }) => metric === "documents" && steadyGain > 0);
}

function ascending(numbers: number[]): number[] {
  return numbers.sort((a, b) => a - b);
}

/** The median of the slopes between all pairs of points, which one jump does not move. */
function slopeOf(allSizes: readonly number[]): number {
  const sizes = allSizes.slice(-100);
  const slopes = ascending(
    sizes.flatMap((size, to) => sizes.slice(0, to).map((earlier, from) => (size - earlier) / (to - from))),
  );
  return slopes[(slopes.length - 1) >> 1] ?? 0;
}

function gainsOf(sizes: readonly number[]): number[] {
  return ascending(sizes.slice(1).map((size, index) => size - (sizes[index] as number)));
}

/** Bursts show in the mean. One fall spoils the mean and a short hunt's slope, but not the median. */
function averageGainsOf(sizes: readonly number[]): number[] {
  const gains = gainsOf(sizes);
  return [gains.reduce((sum, gain) => sum + gain, 0) / gains.length, gains[gains.length >> 1] as number];
}

function steadyGainOf(sizes: readonly number[]): Pick<MeasuredTotal, "steadyGain" | "isRegular"> {
  const gains = gainsOf(sizes.slice(-RECENT_CYCLES - 1));
  const steadyGain = Math.max(0, gains[gains.length >= FEWEST_WITH_AN_OUTLIER ? 1 : 0] ?? 0);
  return {
    steadyGain,
    isRegular:
      gains.length >= FEWEST_WITH_AN_OUTLIER && (gains.at(-2) as number) <= steadyGain * REGULAR_SPREAD,
  };
}

export function isSmallHeap(bytes = 0): boolean {
  return bytes < 2 * SMALL_HEAP_BYTES;
}

/** A fall that came with a holder's emptying is no accident. Only the gain that outlasted it can be a leak. */
function lastingGain(sizes: readonly number[], emptiedIn: readonly number[]): number {
  const at = (cycle: number): number => sizes[cycle] as number;
  const falls = emptiedIn.filter((cycle) => at(cycle) < at(cycle - 1));
  return Math.max(0, Math.min(...falls.map((cycle) => (at(cycle) - at(0)) / cycle)));
}

function measureTotal(metric: Metric, sizes: number[], emptiedIn: readonly number[]): MeasuredTotal {
  const bytes =
    metric === "heap"
      ? LEAST_NOISE_BYTES + WARM_UP_SHARE * Math.max(0, (sizes[0] ?? 0) - SMALL_HEAP_BYTES)
      : LEAST_NOISE_BYTES;
  const noise = metric === "heap" || metric === "buffers" ? bytes : 0;
  const { steadyGain: recentGain, isRegular } = steadyGainOf(sizes);
  const steadyGain = Math.min(recentGain, lastingGain(sizes, emptiedIn));
  const perCycle = slopeOf(sizes);
  const mostGain = Math.max(perCycle, steadyGain, ...averageGainsOf(sizes));
  return { metric, sizes, perCycle, steadyGain, mostGain, isRegular, noise };
}

/** The browser's totals after each cycle, without the memory that the scan itself has taken since the baseline. */
export class TotalsRecorder {
  readonly #readings: Reading[] = [];
  readonly #emptiedIn: number[] = [];
  #scanBytes = 0;
  #lastTakenByScan = 0;

  record(reading: Reading): void {
    this.#readings.push({ ...reading, heap: (reading.heap ?? 0) - this.#scanBytes });
  }

  /** A holder that was growing has lost its entries, which shows in the last reading or in the next. */
  noteEmptied(): void {
    this.#emptiedIn.push(this.#readings.length - 1, this.#readings.length);
  }

  /** For what the browser's own measure of the last reading's buffers leaves out. */
  addBuffers(bytes = 0): void {
    const last = this.#readings.at(-1);
    if (last?.buffers !== undefined) last.buffers += bytes;
  }

  /**
   * For a second reading of the same cycle. A rise is the scan's. A fall is the scan's only if it took as much the time
   * before: to credit it with what the page frees in each cycle would make a level heap seem to rise.
   */
  discount({ heap = 0 }: Reading): void {
    const last = this.#readings.at(-1);
    if (last?.heap === undefined) return;
    const change = heap - this.#scanBytes - last.heap;
    const ofScan = change >= -this.#lastTakenByScan ? change : 0;
    this.#lastTakenByScan = Math.max(0, ofScan);
    this.#scanBytes += ofScan;
    last.heap += change - ofScan;
  }

  get totals(): MeasuredTotal[] {
    return METRICS.flatMap((metric) => {
      const sizes = this.#readings.map((reading) => reading[metric]).filter((size) => size !== undefined);
      return sizes.length > 1 && sizes.length === this.#readings.length
        ? measureTotal(metric, sizes, this.#emptiedIn)
        : [];
    });
  }
}
