const POLL_GAP_MS = 500;

/**
 * Calls `poll` for as long as the page lives. Each round waits for an animation frame, and a hidden
 * panel gets none, so it costs the inspected page nothing, unless it `mustGoOn`.
 */
export function pollWhileVisible(poll: () => void, mustGoOn = (): boolean => false): void {
  const round = (): void => {
    setTimeout(() => (mustGoOn() ? round() : requestAnimationFrame(round)), POLL_GAP_MS);
    poll();
  };
  round();
}
