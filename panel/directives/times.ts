import type { Span } from "./directive-log.ts";

/** A moment, with enough digits to tell it from one `step` milliseconds later. */
export function formatTime(ms: number, step = 1): string {
  const digits = Math.min(6, Math.max(0, Math.ceil(3 - Math.log10(step) - 1e-9)));
  return `${(ms / 1000).toFixed(digits)} s`;
}

export function formatSpan({ from, to }: Span): string {
  const step = Math.min(1, (to - from) / 10);
  return `${formatTime(from, step)} – ${formatTime(to, step)}`;
}

export function formatDuration(ms: number): string {
  if (ms < 0.05) return "< 0.1 ms";
  return ms < 1000 ? `${ms.toFixed(1)} ms` : `${(ms / 1000).toFixed(2)} s`;
}
