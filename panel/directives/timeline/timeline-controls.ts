import type { Signal } from "@preact/signals";
import { clamp, followDrag } from "../../components/drag.ts";
import type { Span } from "../directive-log.ts";
import { confined, panned, shareAt, timeAt, zoomed } from "./viewport.ts";

export const ZOOM_STEP = 0.5;
const PAN_STEP = 0.2;
/** A press that moves no further than this is a click. */
const CLICK_SLOP_PX = 3;

/** How far along its element a pointer event is, from 0 to 1. */
export function pointerShare(event: MouseEvent, movedBy = 0, box = boxOf(event)): number {
  return clamp((event.clientX + movedBy - box.left) / box.width, 0, 1);
}

function boxOf(event: MouseEvent): DOMRect {
  return (event.currentTarget as HTMLElement).getBoundingClientRect();
}

/** Turns the wheel, drags and keys into the timeline's zoom and selected range. */
export class TimelineControls {
  readonly #zoom: Signal<Span | null>;
  readonly #range: Signal<Span | null>;
  readonly #whole: Span;
  /** The time of the selected event, which keys and buttons zoom towards. */
  readonly #focus: number | undefined;

  constructor(zoom: Signal<Span | null>, range: Signal<Span | null>, whole: Span, focus: number | undefined) {
    this.#zoom = zoom;
    this.#range = range;
    this.#whole = whole;
    this.#focus = focus;
  }

  get view(): Span {
    return (this.#zoom.value && confined(this.#zoom.value, this.#whole)) ?? this.#whole;
  }

  get isZoomed(): boolean {
    return this.view !== this.#whole;
  }

  show(span: Span | null): void {
    this.#zoom.value = span && confined(span, this.#whole);
  }

  /** Pans to a time that is out of view. */
  reveal(time: number): void {
    const { from, to } = this.view;
    if (time < from || time > to) this.show({ from: time - (to - from) / 2, to: time + (to - from) / 2 });
  }

  zoomBy(factor: number): void {
    const { view } = this;
    const range = this.#range.value;
    const anchor = [this.#focus, range ? timeAt(range, 0.5) : undefined].find(
      (time) => time !== undefined && view.from <= time && time <= view.to,
    );
    const centred = anchor === undefined ? view : panned(view, shareAt(view, anchor) - 0.5);
    this.show(zoomed(centred, factor, timeAt(centred, 0.5)));
  }

  /** Over lanes that scroll, zooming takes Ctrl or Cmd; a pinch sends Ctrl by itself. */
  onWheel(event: WheelEvent, scrolls: boolean): void {
    const { view } = this;
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 20;
    const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (sideways) this.show(panned(view, ((event.deltaX || event.deltaY) * unit) / boxOf(event).width));
    else if (scrolls && !event.ctrlKey && !event.metaKey) return;
    else this.show(zoomed(view, 2 ** ((event.deltaY * unit) / 200), timeAt(view, pointerShare(event))));
    event.preventDefault();
  }

  /** A drag pans, or selects a range. `onDrag` tells that the press is no click. */
  onPointerDown(event: PointerEvent, pans: boolean, onDrag?: () => void): void {
    const { view } = this;
    const box = boxOf(event);
    let isDragging = false;
    followDrag(event, (dx) => {
      isDragging ||= Math.abs(dx) > CLICK_SLOP_PX;
      if (!isDragging) return;
      onDrag?.();
      if (pans) return this.show(panned(view, -dx / box.width));
      const ends = [0, dx].map((moved) => timeAt(view, pointerShare(event, moved, box)));
      this.#range.value = { from: Math.min(...ends), to: Math.max(...ends) };
    });
  }

  /** The keys of the Performance panel, and their usual twins. Answers whether the key was one of them. */
  onKey(key: string): boolean {
    if (/^[w+=]$/i.test(key)) this.zoomBy(ZOOM_STEP);
    else if (/^[s-]$/i.test(key)) this.zoomBy(1 / ZOOM_STEP);
    else if (/^(?:a|ArrowLeft)$/i.test(key)) this.show(panned(this.view, -PAN_STEP));
    else if (/^(?:d|ArrowRight)$/i.test(key)) this.show(panned(this.view, PAN_STEP));
    else if (key === "0") this.show(null);
    else if (key === "Enter") this.#range.value = this.view;
    else if (key === "Escape" && this.#range.value) this.#range.value = null;
    else return false;
    return true;
  }
}
