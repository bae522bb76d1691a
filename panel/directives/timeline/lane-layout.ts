import type { Binding, Lane } from "../directive-log.ts";

/** A lane, with its bars stacked in bands. Where there are too many, several rows of bars share a band. */
export interface PlacedLane {
  lane: Lane;
  top: number;
  height: number;
  bandHeight: number;
  rowsPerBand: number;
  /** The bars of a row never overlap, and are in order of time. */
  rows: Binding[][];
}

export const LANE_PADDING = 4;
const LEAST_LANE_HEIGHT = 21;
const FOLDED_HEIGHT = 60;
const TALLEST_BAND = 12;
const THINNEST_BAND = 2;

/** A binary heap of numbers, lowest first. */
class FreeRows {
  readonly #heap: number[] = [];

  add(row: number): void {
    const heap = this.#heap;
    let index = heap.length;
    for (; index > 0 && (heap[(index - 1) >> 1] as number) > row; index = (index - 1) >> 1) {
      heap[index] = heap[(index - 1) >> 1] as number;
    }
    heap[index] = row;
  }

  takeLowest(): number | undefined {
    const heap = this.#heap;
    const [lowest] = heap;
    const moved = heap.pop();
    if (moved === undefined || heap.length === 0) return lowest;
    let index = 0;
    for (let child = 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && (heap[child + 1] as number) < (heap[child] as number)) child++;
      if ((heap[child] as number) >= moved) break;
      heap[index] = heap[child] as number;
      index = child;
    }
    heap[index] = moved;
    return lowest;
  }
}

/** Puts each bar in the first row that is free, so that a lane is as tall as its most bindings at one time. */
export function packRows(bindings: readonly Binding[]): Binding[][] {
  const starting = bindings
    .map((binding) => ({ binding, row: -1 }))
    .sort((a, b) => a.binding.from - b.binding.from);
  const ending = starting
    .filter(({ binding }) => Number.isFinite(binding.to))
    .sort((a, b) => a.binding.to - b.binding.to);
  const rows: Binding[][] = [];
  const free = new FreeRows();
  let ended = 0;
  for (const bar of starting) {
    for (let over = ending[ended]; over && over.binding.to < bar.binding.from; over = ending[++ended]) {
      free.add(over.row);
    }
    bar.row = free.takeLowest() ?? rows.push([]) - 1;
    rows[bar.row]?.push(bar.binding);
  }
  return rows;
}

const packed = new WeakMap<Lane["bindings"], { events: number; rows: Binding[][] }>();

function rowsOf(lane: Lane): Binding[][] {
  const known = packed.get(lane.bindings);
  const rows = known?.events === lane.events ? known.rows : packRows(lane.bindings);
  packed.set(lane.bindings, { events: lane.events, rows });
  return rows;
}

/** The `unfolded` lane gets a full band for every row; the others are squeezed into a fixed height. */
export function placeLanes(lanes: readonly Lane[], unfolded: string | null): PlacedLane[] {
  let top = 0;
  return lanes.map((lane) => {
    const rows = rowsOf(lane);
    const room = lane.key === unfolded ? Number.POSITIVE_INFINITY : FOLDED_HEIGHT;
    const bandHeight = Math.max(THINNEST_BAND, Math.min(TALLEST_BAND, Math.floor(room / rows.length)));
    const rowsPerBand = Math.max(1, Math.ceil((rows.length * bandHeight) / room));
    const bands = Math.ceil(rows.length / rowsPerBand);
    const height = Math.max(LEAST_LANE_HEIGHT, bands * bandHeight + 2 * LANE_PADDING + 1);
    const placed = { lane, top, height, bandHeight, rowsPerBand, rows };
    top += height;
    return placed;
  });
}

export function bandTop({ top, bandHeight }: PlacedLane, band: number): number {
  return top + LANE_PADDING + band * bandHeight;
}

export function rowsOfBand({ rows, rowsPerBand }: PlacedLane, band: number): Binding[][] {
  return rows.slice(band * rowsPerBand, (band + 1) * rowsPerBand);
}

/** The index of a row's first bar that ends at `time` or later. */
function firstReaching(row: readonly Binding[], time: number): number {
  let low = 0;
  for (let high = row.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if ((row[middle] as Binding).to < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

export interface PlacedBar {
  binding: Binding;
  top: number;
  height: number;
}

export function placeBar(lanes: readonly PlacedLane[], binding: Binding): PlacedBar | null {
  const placed = lanes.find(({ lane }) => lane === binding.lane);
  const row = placed?.rows.findIndex((bars) => bars[firstReaching(bars, binding.to)] === binding) ?? -1;
  if (!placed || row < 0) return null;
  return { binding, top: bandTop(placed, Math.floor(row / placed.rowsPerBand)), height: placed.bandHeight };
}

/** The bar at height `y` that is nearest to `time`, if one is within `reach` milliseconds. */
export function barAt(lanes: readonly PlacedLane[], y: number, time: number, reach: number): Binding | null {
  const placed = lanes.find(({ top, height }) => top <= y && y < top + height);
  if (!placed) return null;
  const band = Math.max(0, Math.floor((y - bandTop(placed, 0)) / placed.bandHeight));
  let nearest: Binding | null = null;
  let least = reach;
  for (const row of rowsOfBand(placed, band)) {
    const index = firstReaching(row, time);
    for (const bar of row.slice(Math.max(0, index - 1), index + 1)) {
      const distance = Math.max(bar.from - time, time - bar.to, 0);
      if (distance < least) [nearest, least] = [bar, distance];
    }
  }
  return nearest;
}
