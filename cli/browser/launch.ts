import { type Browser, chromium, type LaunchOptions } from "playwright-core";
import { ensureBrowser } from "./find-browser.ts";

/** With these the browser makes no requests of its own. */
export const QUIET_FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
];

/**
 * A headless browser still preloads its address bar and a spare renderer, for a third of its start-up work.
 * Only the last such flag counts, so the second row repeats those of Playwright's that a hunt relies on.
 */
const UNUSED_FEATURES = [
  "WebUIOmniboxPopup,WebUIOmniboxAimPopup,PreloadTopChromeWebUI,InitialWebUI,SpareRendererForSitePerProcess",
  "HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,PaintHolding,MediaRouter,OptimizationHints,NetworkTimeServiceQuerying,AimEnabled,Translate",
];

export async function launchOptions(extraFlags: string[] = []): Promise<LaunchOptions> {
  return { executablePath: await ensureBrowser(), args: [...QUIET_FLAGS, ...extraFlags] };
}

/** A headless browser without the extension. */
export async function launchBrowser(extraFlags: string[] = []): Promise<Browser> {
  return chromium.launch(await launchOptions([`--disable-features=${UNUSED_FEATURES}`, ...extraFlags]));
}
