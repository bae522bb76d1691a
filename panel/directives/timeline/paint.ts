import { clamp } from "../../components/drag.ts";
import type { Binding, Span } from "../directive-log.ts";
import { fillBand, INK } from "./band-pixels.ts";
import { bandTop, type PlacedBar, type PlacedLane, rowsOfBand } from "./lane-layout.ts";
import { shareAt } from "./viewport.ts";

export interface Scene {
  lanes: readonly PlacedLane[];
  view: Span;
  scrollTop: number;
  width: number;
  height: number;
  /** The times of the ruler's marks. */
  ticks: readonly number[];
  /** The times at which another document began. */
  navigations: readonly number[];
  selected: Binding | null;
  /** The selected bar, with those that it is nested in and those nested in it. */
  family: readonly PlacedBar[];
}

const ERROR_RADIUS = 4;

class Painter {
  readonly #context: CanvasRenderingContext2D;
  readonly #scene: Scene;
  readonly #style: CSSStyleDeclaration;
  readonly #inks: Record<"loaded" | "unloaded" | "tick" | "error", string>;
  readonly #pixels: Uint8Array;

  constructor(context: CanvasRenderingContext2D, scene: Scene) {
    this.#context = context;
    this.#scene = scene;
    this.#style = getComputedStyle(context.canvas);
    this.#inks = {
      loaded: this.#colour("--bar-loaded"),
      unloaded: this.#colour("--bar-unloaded"),
      tick: this.#colour("--text"),
      error: this.#colour("--error"),
    };
    this.#pixels = new Uint8Array(scene.width);
  }

  paint(): void {
    const { lanes, ticks, navigations, scrollTop, width, height } = this.#scene;
    const context = this.#context;
    context.fillStyle = this.#colour("--hover");
    for (const time of ticks) context.fillRect(this.#x(time), 0, 1, height);
    context.fillStyle = this.#colour("--series-2");
    for (const time of navigations) context.fillRect(this.#x(time), 0, 1, height);
    context.translate(0, -scrollTop);
    for (const lane of lanes) {
      if (lane.top + lane.height < scrollTop || lane.top > scrollTop + height) continue;
      context.fillStyle = this.#colour("--divider");
      context.fillRect(0, lane.top + lane.height - 1, width, 1);
      this.#paintLane(lane);
    }
    this.#paintFamily();
  }

  #colour(name: string): string {
    return this.#style.getPropertyValue(name);
  }

  #x(time: number): number {
    const { view, width } = this.#scene;
    return Math.floor(clamp(shareAt(view, time) * width, -10, width + 10));
  }

  #paintLane(lane: PlacedLane): void {
    const { scrollTop, height, view } = this.#scene;
    const { bandHeight, rows, rowsPerBand } = lane;
    const first = Math.max(0, Math.floor((scrollTop - bandTop(lane, 0)) / bandHeight));
    const barHeight = bandHeight > 2 ? bandHeight - (bandHeight > 7 ? 2 : 1) : bandHeight;
    const errors = new Map<string, [x: number, y: number]>();
    for (let band = first; band * rowsPerBand < rows.length; band++) {
      const top = bandTop(lane, band);
      if (top > scrollTop + height) break;
      fillBand(this.#pixels, rowsOfBand(lane, band), view);
      this.#paintRuns(top, barHeight, (x) => {
        // Marks that would cover each other are painted once.
        errors.set(`${x >> 2} ${top >> 3}`, [x + 0.5, top + barHeight / 2]);
      });
    }
    for (const [x, y] of errors.values()) this.#paintError(x, y);
  }

  #paintRuns(top: number, height: number, onError: (x: number) => void): void {
    const pixels = this.#pixels;
    for (let start = 0, end = 1; start < pixels.length; start = end++) {
      const ink = pixels[start] ?? INK.none;
      while (pixels[end] === ink) end++;
      if (ink & (INK.loaded | INK.unloaded)) {
        this.#context.fillStyle = ink & INK.loaded ? this.#inks.loaded : this.#inks.unloaded;
        this.#context.fillRect(start, top, end - start, height);
      }
      if (ink & INK.tick) {
        // A crowd of ticks is a stripe, which leaves the bar to be seen.
        const tickHeight = end - start > 2 ? Math.ceil(height / 4) : height;
        this.#context.fillStyle = this.#inks.tick;
        this.#context.fillRect(start, top + height - tickHeight, end - start, tickHeight);
      }
      if (ink & INK.error) for (let x = start; x < end; x += ERROR_RADIUS) onError(x);
    }
  }

  #paintError(x: number, y: number): void {
    const context = this.#context;
    context.beginPath();
    context.moveTo(x - ERROR_RADIUS - 1, y);
    context.lineTo(x, y - ERROR_RADIUS - 1);
    context.lineTo(x + ERROR_RADIUS + 1, y);
    context.lineTo(x, y + ERROR_RADIUS + 1);
    context.closePath();
    context.fillStyle = this.#inks.error;
    context.strokeStyle = this.#colour("--surface");
    context.fill();
    context.stroke();
  }

  /** Outlines each relative, and joins its load to its parent's bar. */
  #paintFamily(): void {
    const { family, selected } = this.#scene;
    const context = this.#context;
    context.strokeStyle = context.fillStyle = this.#colour("--text");
    for (const { binding, top, height } of family) {
      const left = this.#x(binding.from);
      const parent = family.find((other) => other.binding === binding.parent);
      context.lineWidth = binding === selected ? 2 : 1;
      context.setLineDash(binding === selected ? [] : [2, 2]);
      const inset = binding === selected ? 0 : 0.5;
      const width = Math.max(3, this.#x(binding.to) - left);
      context.strokeRect(left - inset, top - inset, width, Math.max(3, height - 1));
      if (parent) context.fillRect(left - 1, parent.top + parent.height / 2, 1, top - parent.top);
    }
  }
}

export function paintTimeline(canvas: HTMLCanvasElement, scene: Scene): void {
  const context = canvas.getContext("2d");
  if (!context || scene.width < 1) return;
  const width = Math.round(scene.width * devicePixelRatio);
  const height = Math.round(scene.height * devicePixelRatio);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  new Painter(context, scene).paint();
}
