const POLL_GAP_MS = 500;

/**
 * Calls `poll` for as long as the page lives. Each round waits for an animation frame, and a hidden
 * panel gets none, so it costs the inspected page nothing.
 */
export function pollWhileVisible(poll: () => void): void {
  const round = (): void => {
    setTimeout(() => requestAnimationFrame(round), POLL_GAP_MS);
    poll();
  };
  round();
}
