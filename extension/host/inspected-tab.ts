import type { InspectedSite, Unsubscribe } from "../../core/host.ts";
import type { WorkerInfo } from "../background/child-targets.ts";
import type { FrameInfo } from "../background/frames.ts";
import { BROWSER } from "../browser-name.ts";
import { ask } from "../messaging.ts";
import { webOrigin, whyBlocked } from "../sites/origins.ts";
import { siteOf } from "../sites/scope.ts";
import { onSitesChanged, readSites, type Sites } from "../sites/site-store.ts";
import { tabId } from "./inspected-window.ts";

const POLL_MS = 1_000;

export interface TabSnapshot {
  site: InspectedSite;
  sites: Sites;
  frames: FrameInfo[];
  workers: WorkerInfo[];
  /** The tracked origins in the tab that the browser keeps the extension out of. */
  withheld: string[];
}

function describeSite(top: FrameInfo | undefined, sites: Sites): InspectedSite {
  const url = top?.url ?? "";
  const reason = whyBlocked(url, BROWSER);
  if (reason) return { state: "blocked", reason };
  if (top?.failedToLoad) {
    return { state: "blocked", reason: "The page did not load. Check its address and server, then reload." };
  }
  const origin = webOrigin(url) ?? "";
  const settings = sites.get(siteOf(origin));
  return settings ? { state: "tracked", origin, settings } : { state: "untracked", origin };
}

export async function readTab(): Promise<TabSnapshot> {
  // DevTools also opens on workers and extension pages, which have no tab.
  const isTab = Number.isInteger(tabId) && tabId >= 0;
  const [sites, frames, workers] = await Promise.all([
    readSites(),
    isTab ? ask("listFrames", tabId) : [],
    isTab ? ask("listWorkers", tabId) : [],
  ]);
  const tracked = frames.flatMap(({ origin }) => (origin && sites.has(siteOf(origin)) ? origin : []));
  const withheld = tracked.length > 0 ? await ask("withheldAmong", [...new Set(tracked)]) : [];
  return { site: describeSite(frames[0], sites), sites, frames, workers, withheld };
}

export function onNavigatedOrSitesChanged(listener: () => void): Unsubscribe {
  const onNavigated = (): void => listener();
  chrome.devtools.network.onNavigated.addListener(onNavigated);
  const stopSites = onSitesChanged(listener);
  return () => {
    chrome.devtools.network.onNavigated.removeListener(onNavigated);
    stopSites();
  };
}

/** Frames and workers are polled: a navigation listener would wake the background for every tab. */
export function onTabChanged(listener: () => void): Unsubscribe {
  let known: string | undefined;
  let isListening = true;
  const poll = async (): Promise<void> => {
    const tab = await readTab().catch(() => null);
    if (!isListening) return;
    setTimeout(poll, POLL_MS);
    const seen = tab ? JSON.stringify([tab.frames, tab.workers, tab.withheld]) : known;
    if (seen === known) return;
    known = seen;
    listener();
  };
  void poll();
  const stopEvents = onNavigatedOrSitesChanged(listener);
  return () => {
    isListening = false;
    stopEvents();
  };
}
