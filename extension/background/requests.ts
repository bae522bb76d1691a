import browser from "webextension-polyfill";
import { openAccessPage, withheldAmong } from "../sites/access.ts";
import { childTargetsOf } from "./attachments.ts";
import { callProbe, evaluateInFrame, listFrames } from "./frames.ts";
import { sourceRequests } from "./page-fetch.ts";
import { track, untrack } from "./tracking.ts";

/** What the extension's pages can ask of the background. */
export const requests = {
  track,
  untrack,
  withheldAmong,
  openAccessPage,
  listFrames,
  callProbe,
  evaluateInFrame,
  ...sourceRequests,
  listWorkers: async (tabId: number) => childTargetsOf(tabId)?.workers() ?? [],
  listFrameSessions: async (tabId: number) => (await childTargetsOf(tabId)?.frameSessions()) ?? [],
  tabUrl: async (tabId: number) => (await browser.tabs.get(tabId)).url ?? "",
  reloadTab: (tabId: number): Promise<void> => browser.tabs.reload(tabId),
};
