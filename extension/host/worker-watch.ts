import { BROWSER } from "../browser-name.ts";
import { InterruptedError, type Lease, leaseDebugger } from "../debugger/lease.ts";
import { readSites } from "../sites/site-store.ts";
import { takeTurns } from "../turns.ts";
import { onNavigatedOrSitesChanged, readTab } from "./inspected-tab.ts";
import { tabId } from "./inspected-window.ts";

const inTurn = takeTurns();
let lease: Lease | undefined;

async function wantsWorkers(): Promise<boolean> {
  const isOnAnywhere = [...(await readSites()).values()].some(({ workers }) => workers);
  if (BROWSER !== "chromium" || !isOnAnywhere) return false;
  const { frames, sites } = await readTab();
  return frames.some(({ origin }) => sites.get(origin ?? "")?.workers);
}

/** Only the debugger reaches a worker, so it stays attached while the tab shows a site whose workers are tracked. */
export function syncWorkerWatch(): Promise<void> {
  return inTurn(async () => {
    if (!(await wantsWorkers())) {
      await lease?.release();
      lease = undefined;
    } else if (!lease) {
      const granted = await leaseDebugger({ tabId, workers: true });
      lease = granted;
      granted.lost.catch((reason) => {
        if (lease === granted) lease = undefined;
        // If the user dismissed it, it stays away until the next navigation.
        if (reason instanceof InterruptedError) syncQuietly();
      });
    }
  });
}

function syncQuietly(): void {
  syncWorkerWatch().catch(() => undefined);
}

export function watchWorkers(): void {
  onNavigatedOrSitesChanged(syncQuietly);
  syncQuietly();
}
