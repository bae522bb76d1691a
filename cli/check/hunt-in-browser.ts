import { fileURLToPath } from "node:url";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { NoLinkError } from "../../core/flows/explore.ts";
import type { CheckCommand } from "../arguments.ts";
import { hasDisplay } from "../browser/display.ts";
import { launchFor } from "../browser/launch.ts";
import { readInput } from "../files.ts";
import { warn } from "../output.ts";
import { safeText } from "../print/terminal.ts";
import { gistOf, withinLimit } from "./actions.ts";
import { huntFlow, huntLinks, type LinksReport } from "./hunt-flows.ts";
import { hunt } from "./hunt-page.ts";
import type { Plan } from "./plan.ts";
import { installProbe } from "./probe-script.ts";
import type { ProgressPrinter } from "./progress.ts";
import { readStorageState } from "./storage-state.ts";

const WITHOUT_LINKS =
  "Pass --step EXPR or --scenario FILE with an action to repeat, or --link SELECTOR for buttons that navigate.";

/** Without the name of Playwright's method, which the user did not call. */
function causeOf(thrown: unknown): string {
  return gistOf(thrown).replace(/^\w+\.\w+: /, "");
}

async function contextOptions(
  { storageState }: CheckCommand,
  { viewport }: Plan,
): Promise<BrowserContextOptions> {
  return {
    storageState:
      storageState === undefined
        ? undefined
        : await readInput(storageState, "the storage state", readStorageState),
    ...(viewport && {
      viewport: { width: Math.round(viewport.width), height: Math.round(viewport.height) },
      deviceScaleFactor: viewport.deviceScaleFactor || 1,
      isMobile: viewport.isMobile,
      hasTouch: viewport.hasTouch,
    }),
  };
}

async function openPage(browser: Browser, options: BrowserContextOptions, timeout: number): Promise<Page> {
  const page = await browser.newPage(options).catch((cause) => {
    throw new Error(`Cannot set the page up: ${causeOf(cause)}`, { cause });
  });
  // Playwright gives up on a locator a little sooner, since it can say which one it was waiting for.
  page.setDefaultTimeout(timeout * 0.8);
  page.setDefaultNavigationTimeout(timeout);
  await installProbe(page);
  return page;
}

async function visit(page: Page, url: string, expectsSignIn: boolean): Promise<void> {
  const response = await page.goto(url).catch((cause) => {
    throw new Error(`Cannot reach ${url}: ${causeOf(cause).replace(` at ${url}`, "")}`, { cause });
  });
  const status = response?.status() ?? 200;
  if (status >= 400 && !(expectsSignIn && (status === 401 || status === 403))) {
    throw new Error(`Cannot reach ${url}: the server answered with HTTP ${status}.`);
  }
}

async function huntCycle(
  page: Page,
  command: CheckCommand,
  { cycle }: Plan,
  progress: ProgressPrinter,
): Promise<LinksReport> {
  const { ready, iterations, warmUp, ignore, timeoutSeconds } = command;
  const { onProgress, onLink } = progress;
  const settings = { ready, iterations, warmUp, ignore, onProgress, timeout: timeoutSeconds * 1000 };
  if ("step" in cycle) return { report: await hunt(page, { ...settings, ...cycle }), failures: [] };
  if ("flow" in cycle) return { report: await huntFlow(page, cycle.flow, settings), failures: [] };
  return huntLinks(page, { ...cycle.links, onLink }, settings).catch((cause) => {
    throw cause instanceof NoLinkError ? new Error(`${cause.message} ${WITHOUT_LINKS}`, { cause }) : cause;
  });
}

/** Starts a browser, and carries the plan out in it. */
export async function huntInBrowser(
  command: CheckCommand,
  plan: Plan,
  progress: ProgressPrinter,
): Promise<LinksReport> {
  const { headed, sandbox } = command;
  const { url, setup } = plan;
  const timeout = command.timeoutSeconds * 1000;
  if (headed && !hasDisplay()) throw new Error("--headed needs a display, and there is none.");
  const options = await contextOptions(command, plan);
  const file = url.startsWith("file:") ? fileURLToPath(url) : undefined;
  const browser = await launchFor({ headed, sandbox, file }, warn);
  try {
    progress.say(`Opening ${safeText(url)}`);
    const page = await openPage(browser, options, timeout);
    await visit(page, url, setup !== undefined);
    if (setup) {
      progress.say("Running the scenario's setup");
      await withinLimit(timeout, "The scenario's setup", () => setup(page));
    }
    return await huntCycle(page, command, plan, progress);
  } finally {
    progress.end();
    await browser.close();
  }
}
