/** Follows the pointer from a `pointerdown` until it is released, with its distance from the start. */
export function followDrag(start: PointerEvent, onMove: (dx: number, dy: number) => void): void {
  const handle = start.currentTarget;
  if (start.button !== 0 || !(handle instanceof HTMLElement)) return;
  start.preventDefault();
  handle.setPointerCapture(start.pointerId);
  const drag = new AbortController();
  const { signal } = drag;
  handle.addEventListener(
    "pointermove",
    (move) => onMove(move.clientX - start.clientX, move.clientY - start.clientY),
    { signal },
  );
  handle.addEventListener("lostpointercapture", () => drag.abort(), { signal });
}

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(highest, value));
}
