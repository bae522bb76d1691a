import browser from "webextension-polyfill";
import type { Feature, PageContext, PanelHost } from "../../core/host.ts";
import { TEMPLATE_FILE } from "../../core/report-page.ts";
import { BROWSER } from "../browser-name.ts";
import { ask } from "../messaging.ts";
import { readOwnFile } from "../own-files.ts";
import { requestAccess } from "../sites/access.ts";
import { contextsOf } from "./contexts.ts";
import { onTabChanged, readTab } from "./inspected-tab.ts";
import { tabId } from "./inspected-window.ts";
import { onRecordingOffered } from "./offered-recording.ts";
import { openSource } from "./open-source.ts";
import { Selection } from "./selection.ts";
import { onThemeChanged, theme } from "./theme.ts";
import { syncWorkerWatch, watchWorkers } from "./worker-watch.ts";

const MISSING_IN_FIREFOX: Record<Feature, string> = {
  deepScan: "The deep scan needs Chrome or Edge: Firefox gives extensions no debugger.",
  forcedGc: "Firefox does not let extensions force a garbage collection. Keyhole can only invite one.",
  openSource: "Firefox does not let extensions open a file in the Debugger.",
  replay: "Recording and exploring need Chrome or Edge: Firefox lets no extension send real input.",
  workers: "Tracking workers needs Chrome or Edge: Firefox gives extensions no way into them.",
};

const preferenceKey = (key: string): string => `preference:${key}`;

function unavailable(feature: Feature): string | null {
  return BROWSER === "firefox" ? MISSING_IN_FIREFOX[feature] : null;
}

async function reload(): Promise<void> {
  // The debugger must be there before the first worker starts. If it is refused, the frames still work.
  try {
    await syncWorkerWatch();
  } finally {
    await ask("reloadTab", tabId);
  }
}

export function createPanelHost(): PanelHost {
  const selection = new Selection();
  const contexts = async (): Promise<PageContext[]> => contextsOf(await readTab());
  watchWorkers();
  return {
    theme,
    onThemeChanged,
    unavailable,
    contexts,
    reload,
    site: async () => (await readTab()).site,
    onSiteChanged: onTabChanged,
    track: (origin, settings = {}) => ask("track", origin, settings).then(reload),
    untrack: (origin) => ask("untrack", origin).then(reload),
    requestAccess: (origin) =>
      BROWSER === "firefox" ? ask("openAccessPage", origin, tabId) : requestAccess(origin).then(reload),
    onRecordingOffered,
    reportTemplate: () => readOwnFile(TEMPLATE_FILE),
    async openSource(position) {
      const reason = unavailable("openSource");
      if (reason) throw new Error(reason);
      await openSource(position);
    },
    selectedElement: async () => selection.read(await contexts()),
    onSelectionChanged(listener) {
      const { onSelectionChanged } = chrome.devtools.panels.elements;
      onSelectionChanged.addListener(listener);
      return () => onSelectionChanged.removeListener(listener);
    },
    readPreference: async (key) => (await browser.storage.local.get(preferenceKey(key)))[preferenceKey(key)],
    writePreference: (key, value) => browser.storage.local.set({ [preferenceKey(key)]: value }),
  };
}
