import "../../panel/app/theme.css";
import { render } from "preact";
import browser from "webextension-polyfill";
import { onSitesChanged, readSites } from "../sites/site-store.ts";
import { Popup } from "./popup.tsx";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");

function applyTheme(): void {
  document.documentElement.dataset.theme = prefersDark.matches ? "dark" : "light";
}

async function show(): Promise<void> {
  const [sites, [tab]] = await Promise.all([
    readSites(),
    browser.tabs.query({ active: true, currentWindow: true }),
  ]);
  render(<Popup sites={sites} tabId={tab?.id} url={tab?.url ?? ""} />, document.body);
}

applyTheme();
prefersDark.addEventListener("change", applyTheme);
onSitesChanged(show);
void show();
