import { constants } from "node:os";
import { within } from "../../core/within.ts";
import { type LaunchChoices, launchWith } from "./launch.ts";
import { type PipedBrowser, START_LIMIT_MS, STOP_SIGNALS, startPipedBrowser } from "./pipe.ts";
import { PipedTab } from "./piped-tab.ts";
import { createProfile, profileFlags, removeProfile } from "./profile.ts";
import type { Warn } from "./sandbox.ts";
import { snapFolder, snapOf } from "./snap.ts";

/** The page runs at full speed and asks nobody, whether it is shown or not. */
const UNATTENDED_FLAGS = [
  "--no-startup-window",
  "--disable-background-timer-throttling",
  "--disable-backgrounding-occluded-windows",
  "--disable-renderer-backgrounding",
  "--disable-ipc-flooding-protection",
  "--disable-hang-monitor",
  "--disable-popup-blocking",
  "--disable-back-forward-cache",
  "--disable-field-trial-config",
  "--disable-extensions",
  "--disable-component-extensions-with-background-pages",
  "--disable-default-apps",
  "--disable-breakpad",
  "--disable-search-engine-choice-screen",
  "--metrics-recording-only",
  "--allow-pre-commit-input",
  // A container has little shared memory, and no GPU for WebGL.
  "--disable-dev-shm-usage",
  "--enable-unsafe-swiftshader",
  // Else Edge, and Chrome under an administrator, start a second process that lacks the pipe.
  "--edge-skip-compat-layer-relaunch",
  "--do-not-de-elevate",
];
/** The last tells the page that there is a mouse. */
const HEADLESS_FLAGS = [
  "--headless",
  "--hide-scrollbars",
  "--mute-audio",
  "--blink-settings=primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4",
];

export interface UnattendedTab {
  tab: PipedTab;
  /** Quits the browser and deletes its profile. */
  close(): Promise<void>;
}

/** In every page from now on, since a popup's dialog also stops the page that opened it. */
function dismissDialogs(browser: PipedBrowser): Promise<unknown> {
  browser.on<{ sessionId: string; waitingForDebugger: boolean }>(
    "Target.attachedToTarget",
    ({ sessionId, waitingForDebugger }) => {
      if (!waitingForDebugger) return;
      const tell = (method: string, params?: object): void =>
        void browser.send(method, params, sessionId).catch(() => undefined);
      browser.on<{ type: string }>(
        "Page.javascriptDialogOpening",
        ({ type }) => tell("Page.handleJavaScriptDialog", { accept: type === "beforeunload" }),
        sessionId,
      );
      tell("Page.enable");
      tell("Runtime.runIfWaitingForDebugger");
    },
  );
  const pages = { flatten: true, filter: [{ type: "page" }] };
  return browser.send("Target.setAutoAttach", { ...pages, autoAttach: true, waitForDebuggerOnStart: true });
}

export function startUnattended(executable: string, flags: string[], headed = false): PipedBrowser {
  return startPipedBrowser(executable, [...flags, ...UNATTENDED_FLAGS, ...(headed ? [] : HEADLESS_FLAGS)]);
}

/** Answers with a `close` that runs once, at the latest when a signal ends the process. */
function closedOnSignal(close: () => Promise<void>): () => Promise<void> {
  let closing: Promise<void> | undefined;
  const closeOnce = (): Promise<void> => {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
    closing ??= close();
    return closing;
  };
  const stop = (signal: NodeJS.Signals): void =>
    void closeOnce().finally(() => process.exit(128 + constants.signals[signal]));
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  return closeOnce;
}

/**
 * A tab in a browser of its own, over the bare pipe. Playwright takes half a second to load, and then listens to the
 * page's console and requests, which makes every stack dearer.
 */
export function openUnattended(choices: LaunchChoices, warn: Warn): Promise<UnattendedTab> {
  return launchWith(choices, warn, async (executable, flags, sandbox) => {
    const snap = snapOf(executable);
    const profile = await createProfile("bottom", snap && snapFolder(snap));
    const browser = startUnattended(
      executable,
      [...flags, ...profileFlags(profile, sandbox)],
      choices.headed,
    );
    const close = closedOnSignal(() => browser.close().then(() => removeProfile(profile)));
    try {
      const opening = dismissDialogs(browser).then(() => PipedTab.open(browser));
      return { tab: await within(START_LIMIT_MS, "it did not answer within a minute.", opening), close };
    } catch (thrown) {
      await close();
      throw thrown;
    }
  });
}
