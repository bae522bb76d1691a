import { cp } from "node:fs/promises";
import { join } from "node:path";
import { within } from "../../core/within.ts";
import manifest from "../../manifest.json" with { type: "json" };
import { builtFile } from "./built-files.ts";
import { browserSources } from "./find-browser.ts";
import { type PipedBrowser, START_LIMIT_MS, startPipedBrowser } from "./pipe.ts";
import { extensionFlags, loadExtension } from "./piped-extension.ts";
import { createProfile, removeProfile } from "./profile.ts";
import { chooseSandbox, SANDBOX_CHOICES, type Warn } from "./sandbox.ts";
import { snapFolder, snapOf } from "./snap.ts";
import { NoBrowserError, startFirst } from "./start-first.ts";

/** The pipe would set `navigator.webdriver`, which sign-in pages refuse. The second flag spares a bar about the first. */
const AS_A_PERSONS = ["--disable-blink-features=AutomationControlled", "--test-type"];

export interface OpenBrowser {
  browser: PipedBrowser;
  extensionId: string;
  /** Quits the browser and deletes its profile. */
  close(): Promise<void>;
}

async function checkVersion(browser: PipedBrowser): Promise<void> {
  const answer = browser.send<{ product: string }>("Browser.getVersion");
  const { product } = await within(START_LIMIT_MS, "it did not answer within a minute.", answer);
  const least = manifest.minimum_chrome_version;
  if (Number(/\/(\d+)/.exec(product)?.[1]) < Number(least)) {
    throw new Error(`it is ${product}, and Keyhole needs version ${least} or later.`);
  }
}

/** Not through Playwright, which would dismiss a person's dialogs, divert downloads and turn off the back/forward cache. */
async function start(executable: string, sandbox: boolean): Promise<OpenBrowser> {
  const snap = snapOf(executable);
  const profile = await createProfile("bottom", snap && snapFolder(snap));
  const flags = [
    ...extensionFlags(profile, sandbox),
    ...AS_A_PERSONS,
    "--window-size=1360,960",
    "about:blank",
  ];
  const browser = startPipedBrowser(executable, flags);
  const close = (): Promise<void> => browser.close().then(() => removeProfile(profile));
  try {
    await checkVersion(browser);
    const path = snap ? join(profile, "Keyhole") : builtFile("chrome");
    if (snap) await cp(builtFile("chrome"), path, { recursive: true });
    return { browser, extensionId: await loadExtension(browser, path), close };
  } catch (thrown) {
    await close();
    throw thrown;
  }
}

/** A window with the extension. A person browses and signs in there, so a denied sandbox is theirs to decide on. */
export async function openBrowser(wantsSandbox: boolean, warn: Warn): Promise<OpenBrowser> {
  const sandbox = chooseSandbox(wantsSandbox, warn);
  try {
    return await startFirst(browserSources(), (executable) => start(executable, sandbox), warn);
  } catch (thrown) {
    if (thrown instanceof NoBrowserError && thrown.deniedSandbox) warn(SANDBOX_CHOICES);
    throw thrown;
  }
}
