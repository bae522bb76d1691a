import { chromium, type Page } from "playwright-core";
import { onTestFinished } from "vitest";
import { QUIET_FLAGS, UNUSED_FEATURES_FLAG } from "../../cli/browser/launch.ts";
import type { PipedBrowser } from "../../cli/browser/pipe.ts";
import { PipedTab } from "../../cli/browser/piped-tab.ts";
import { createProfile, profileFlags } from "../../cli/browser/profile.ts";
import { startUnattended } from "../../cli/browser/unattended.ts";
import { oncePerWorker } from "./pool.ts";

/* Browsers without the extension. */

export const LOAD_LIMIT_MS = 60_000;
/** The tests keep every core busy, so helper threads and processes only add switches. No page can tell if its heap is compacted. */
const THRIFTY_FLAGS = ["--js-flags=--single-threaded --no-compact", "--in-process-gpu", "--disable-gpu"];

export async function startLightBrowser(engineFlags: string[]): Promise<PipedBrowser> {
  const flags = [...QUIET_FLAGS, UNUSED_FEATURES_FLAG, ...profileFlags(await createProfile("bottom"), false)];
  return startUnattended(process.env.KEYHOLE_LIGHT_BROWSER, [...flags, ...engineFlags]);
}

const sharedPipe = oncePerWorker(() => startLightBrowser(THRIFTY_FLAGS));
const sharedPlaywright = oncePerWorker(() =>
  chromium.launch({
    executablePath: process.env.KEYHOLE_LIGHT_BROWSER,
    args: [...QUIET_FLAGS, ...THRIFTY_FLAGS],
  }),
);

/** A tab as `keyhole check` has it. */
export async function newTab(): Promise<PipedTab> {
  return PipedTab.open(await sharedPipe());
}

/** Dearer than a tab, and for tests that need Playwright itself. It closes when the test ends. */
export async function newPlaywrightPage(): Promise<Page> {
  const page = await (await sharedPlaywright()).newPage();
  onTestFinished(() => page.close());
  return page;
}
