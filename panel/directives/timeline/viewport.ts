import { clamp } from "../../components/drag.ts";
import type { Entry, Span } from "../directive-log.ts";

const SHORTEST_MS = 0.02;

/** All events, with room on the right in which bindings that are still loaded can be seen to go on. */
export function wholeSpan(entries: readonly Entry[]): Span {
  const first = entries[0]?.time ?? 0;
  const last = entries.at(-1)?.time ?? 0;
  const length = Math.max(last - first, 1);
  return { from: first - length * 0.02, to: first + length * 1.08 };
}

/** Keeps a view inside the whole. Null stands for the whole, which grows as events arrive. */
export function confined({ from, to }: Span, whole: Span): Span | null {
  const length = Math.max(to - from, SHORTEST_MS);
  if (length >= (whole.to - whole.from) * 0.999) return null;
  const start = clamp(from, whole.from, whole.to - length);
  return { from: start, to: start + length };
}

/** A factor below 1 zooms in. The time `anchor` stays where it is. */
export function zoomed({ from, to }: Span, factor: number, anchor: number): Span {
  const scale = Math.max(factor, SHORTEST_MS / (to - from));
  return { from: anchor - (anchor - from) * scale, to: anchor + (to - anchor) * scale };
}

/** Moves a view by a share of its length. */
export function panned({ from, to }: Span, share: number): Span {
  return { from: from + (to - from) * share, to: to + (to - from) * share };
}

export function timeAt({ from, to }: Span, share: number): number {
  return from + (to - from) * share;
}

export function shareAt({ from, to }: Span, time: number): number {
  return (time - from) / (to - from);
}
