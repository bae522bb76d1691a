import type { Binding, Span } from "../directive-log.ts";
import { isFaulty } from "../log-filter.ts";
import { firstReaching } from "./lane-layout.ts";

/** What a pixel shows: one of the two bars, with any of the marks on it. */
export const INK = { none: 0, unloaded: 1, loaded: 2, tick: 4, error: 8 } as const;

const LEAST_BAR_PX = 2;

/**
 * Flattens a band's bars into one line of pixels. Painting then costs by the size of the canvas, however
 * many events there are.
 */
export function fillBand(pixels: Uint8Array, rows: readonly Binding[][], view: Span): void {
  const scale = pixels.length / (view.to - view.from);
  const pixelAt = (time: number): number => Math.floor((time - view.from) * scale);
  const visible: Binding[] = [];
  for (const row of rows) {
    for (let index = firstReaching(row, view.from); (row[index]?.from ?? Number.NaN) <= view.to; index++) {
      visible.push(row[index] as Binding);
    }
  }
  pixels.fill(INK.none);
  for (const ink of [INK.unloaded, INK.loaded]) {
    for (const { loaded, unloaded } of visible) {
      if (!loaded || loaded.to < view.from || unloaded !== (ink === INK.unloaded)) continue;
      const start = Math.max(0, pixelAt(loaded.from));
      // One pixel short, which parts it from the bar that takes its place.
      pixels.fill(ink, start, Math.max(start + LEAST_BAR_PX, pixelAt(loaded.to) - 1));
    }
  }
  for (const { entries } of visible) {
    for (const { event, time } of entries) {
      const ink = isFaulty(event) ? INK.error : event.phase === "alter" ? INK.tick : INK.none;
      if (ink === INK.none || time < view.from || time >= view.to) continue;
      const pixel = pixelAt(time);
      pixels[pixel] = ink | (pixels[pixel] ?? ink);
    }
  }
}
