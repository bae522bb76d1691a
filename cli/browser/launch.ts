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

export async function launchOptions(extraFlags: string[] = []): Promise<LaunchOptions> {
  return { executablePath: await ensureBrowser(), args: [...QUIET_FLAGS, ...extraFlags] };
}

/** A headless browser without the extension. */
export async function launchBrowser(extraFlags: string[] = []): Promise<Browser> {
  return chromium.launch(await launchOptions(extraFlags));
}
