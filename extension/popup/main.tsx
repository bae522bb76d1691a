import "../../panel/app/theme.css";
import { render } from "preact";
import browser from "webextension-polyfill";
import { onSitesChanged, readSites } from "../sites/site-store.ts";
import { followSystemTheme } from "../system-theme.ts";
import { Popup } from "./popup.tsx";

async function show(): Promise<void> {
  const [sites, [tab]] = await Promise.all([
    readSites(),
    browser.tabs.query({ active: true, currentWindow: true }),
  ]);
  render(<Popup sites={sites} tabId={tab?.id} url={tab?.url ?? ""} />, document.body);
}

followSystemTheme();
onSitesChanged(show);
void show();
