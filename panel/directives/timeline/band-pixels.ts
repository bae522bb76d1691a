import type { Binding, Span } from "../directive-log.ts";
import { isFaulty } from "../log-filter.ts";

/** What a pixel shows: one of the two bars, with any of the marks on it. */
export const INK = { none: 0, unloaded: 1, loaded: 2, tick: 4, error: 8 } as const;

const LEAST_BAR_PX = 2;

/** A row as plain numbers, which are many times quicker to run through on each frame than its objects. */
interface FlatRow {
  /** From, to and ink, for each bar. */
  bars: number[];
  /** Time and ink, for each mark. */
  marks: number[];
}

const flatRows = new WeakMap<readonly Binding[], FlatRow>();

function flatten(row: readonly Binding[]): FlatRow {
  const flat: FlatRow = { bars: [], marks: [] };
  for (const { loaded, unloaded, entries } of row) {
    if (loaded) flat.bars.push(loaded.from, loaded.to, unloaded ? INK.unloaded : INK.loaded);
    for (const { event, time } of entries) {
      if (isFaulty(event)) flat.marks.push(time, INK.error);
      else if (event.phase === "alter") flat.marks.push(time, INK.tick);
    }
  }
  flatRows.set(row, flat);
  return flat;
}

/** Turns a band's rows into one line of pixels, so that the canvas gets a few runs however many bars there are. */
export function fillBand(pixels: Uint8Array, rows: readonly Binding[][], view: Span): void {
  const { length } = pixels;
  const scale = length / (view.to - view.from);
  const pixelAt = (time = 0): number => Math.floor((time - view.from) * scale);
  const flats = rows.map((row) => flatRows.get(row) ?? flatten(row));
  pixels.fill(INK.none);
  for (const ink of [INK.unloaded, INK.loaded]) {
    for (const { bars } of flats) {
      let filled = 0;
      for (let index = 0; index < bars.length; index += 3) {
        if (bars[index + 2] !== ink) continue;
        const start = pixelAt(bars[index]);
        // One pixel short, which parts it from the bar that takes its place.
        const end = Math.min(length, Math.max(start + LEAST_BAR_PX, pixelAt(bars[index + 1]) - 1));
        if (end <= filled) continue;
        pixels.fill(ink, Math.max(0, start), end);
        filled = end;
      }
    }
  }
  for (const { marks } of flats) {
    for (let index = 0; index < marks.length; index += 2) {
      const pixel = pixelAt(marks[index]);
      if (pixel >= 0 && pixel < length) pixels[pixel] = (pixels[pixel] ?? 0) | (marks[index + 1] ?? 0);
    }
  }
}
