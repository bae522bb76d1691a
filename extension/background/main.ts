import browser from "webextension-polyfill";
import { BROWSER } from "../browser-name.ts";
import { answerRequests } from "../messaging.ts";
import { serveLeases } from "./attachments.ts";
import { requests } from "./requests.ts";
import { restoreTracking } from "./tracking.ts";

browser.runtime.onInstalled.addListener(restoreTracking);
browser.runtime.onStartup.addListener(restoreTracking);
answerRequests(requests);
if (BROWSER === "chromium") serveLeases();
