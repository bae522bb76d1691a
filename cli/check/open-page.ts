import { fileURLToPath } from "node:url";
import type { BrowserContextOptions, Page } from "playwright-core";
import type { CheckCommand } from "../arguments.ts";
import { hasDisplay } from "../browser/display.ts";
import { type LaunchChoices, launchPlaywright } from "../browser/launch.ts";
import { type Screen, USUAL_SCREEN } from "../browser/piped-tab.ts";
import { type Tab, tabOf } from "../browser/tab.ts";
import { openUnattended } from "../browser/unattended.ts";
import { readInput } from "../files.ts";
import { warn } from "../output.ts";
import { gistOf } from "./actions.ts";
import type { Plan } from "./plan.ts";
import { installProbe } from "./probe-script.ts";
import { readStorageState } from "./storage-state.ts";

/** A blank page with the probe, in a browser of its own. */
export interface OpenPage {
  tab: Tab;
  /** There is one wherever the plan has a scenario. */
  page?: Page;
  /** Answers with the HTTP status, if there is one. */
  goto(url: string): Promise<number | undefined>;
  close(): Promise<void>;
}

/** Without the name of Playwright's method, which the user did not call. */
export function causeOf(thrown: unknown): string {
  return gistOf(thrown).replace(/^\w+\.\w+: /, "");
}

function screenOf({ viewport }: Plan): Screen {
  if (!viewport) return USUAL_SCREEN;
  const { width, height, deviceScaleFactor, isMobile, hasTouch } = viewport;
  return {
    width: Math.round(width),
    height: Math.round(height),
    deviceScaleFactor: deviceScaleFactor || 1,
    isMobile,
    hasTouch,
  };
}

async function overPipe(choices: LaunchChoices, screen: Screen, timeout: number): Promise<OpenPage> {
  const { tab, close } = await openUnattended(choices, warn);
  return settingUp(close, async () => {
    await Promise.all([screen !== USUAL_SCREEN && tab.resize(screen), installProbe(tab)]);
    return { tab, goto: (url) => tab.goto(url, timeout), close };
  });
}

async function inPlaywright(
  choices: LaunchChoices,
  options: BrowserContextOptions,
  timeout: number,
): Promise<OpenPage> {
  const browser = await launchPlaywright(choices, warn);
  const close = (): Promise<void> => browser.close();
  return settingUp(close, async () => {
    const page = await browser.newPage(options);
    // Playwright gives up on a locator a little sooner, since it can say which one it was waiting for.
    page.setDefaultTimeout(timeout * 0.8);
    page.setDefaultNavigationTimeout(timeout);
    await installProbe(page);
    return { tab: tabOf(page), page, goto: async (url) => (await page.goto(url))?.status(), close };
  });
}

async function settingUp(close: OpenPage["close"], setUp: () => Promise<OpenPage>): Promise<OpenPage> {
  try {
    return await setUp();
  } catch (cause) {
    await close();
    throw new Error(`Cannot set the page up: ${causeOf(cause)}`, { cause });
  }
}

/** Playwright is started only for what is Playwright's: a scenario's page, and a saved sign-in. */
export async function openPage(command: CheckCommand, plan: Plan): Promise<OpenPage> {
  const { headed, sandbox, storageState: saved, timeoutSeconds } = command;
  if (headed && !hasDisplay()) throw new Error("--headed needs a display, and there is none.");
  const choices = {
    headed,
    sandbox,
    file: plan.url.startsWith("file:") ? fileURLToPath(plan.url) : undefined,
  };
  const screen = screenOf(plan);
  const timeout = timeoutSeconds * 1000;
  if (saved === undefined && !("scenario" in plan.cycle)) return overPipe(choices, screen, timeout);
  const storageState =
    saved === undefined ? undefined : await readInput(saved, "the storage state", readStorageState);
  const { width, height, ...device } = screen;
  return inPlaywright(choices, { storageState, viewport: { width, height }, ...device }, timeout);
}
