import { BROWSER } from "../browser-name.ts";
import { answerRequests } from "../messaging.ts";
import { serveLeases } from "./attachments.ts";
import { requests } from "./requests.ts";
import { restoreTracking } from "./tracking.ts";

chrome.runtime.onInstalled.addListener(restoreTracking);
chrome.runtime.onStartup.addListener(restoreTracking);
answerRequests(requests);
if (BROWSER === "chromium") serveLeases();
