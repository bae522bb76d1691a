import type { Browser } from "playwright-core";
import { browserSources } from "./find-browser.ts";
import { playwrightChromium } from "./playwright.ts";
import { chooseSandbox, SANDBOX_CHOICES, type Warn } from "./sandbox.ts";
import { snapCanRead, snapOf } from "./snap.ts";
import { NoBrowserError, startFirst } from "./start-first.ts";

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
 * Only the last such flag counts, so the second row has those of Playwright's own that a hunt relies on.
 */
const UNUSED_FEATURES = [
  "WebUIOmniboxPopup,WebUIOmniboxAimPopup,PreloadTopChromeWebUI,InitialWebUI,SpareRendererForSitePerProcess",
  "HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,PaintHolding,MediaRouter,OptimizationHints,NetworkTimeServiceQuerying,AimEnabled,Translate",
];
export const UNUSED_FEATURES_FLAG = `--disable-features=${UNUSED_FEATURES}`;
/** V8 would otherwise parse a function again for the first stack that it is on, and all of them for the debugger. */
const EAGER_POSITIONS_FLAG = "--js-flags=--no-enable-lazy-source-positions";

export interface LaunchChoices {
  headed?: boolean;
  sandbox?: boolean;
  /** The local page that it is to open. */
  file?: string | undefined;
}

/**
 * Starts a browser without the extension, for the commands that need nobody at the keyboard. They are run in
 * containers and CI, so where the system denies the sandbox, they say so and go on without it.
 */
export async function launchWith<Started>(
  { sandbox = true, file }: LaunchChoices,
  warn: Warn,
  start: (executable: string, flags: string[], sandbox: boolean) => Promise<Started>,
): Promise<Started> {
  // Without the flag, a local page can load neither its modules nor its source maps.
  const fileFlags = file ? ["--allow-file-access-from-files"] : [];
  const flags = [...QUIET_FLAGS, UNUSED_FEATURES_FLAG, EAGER_POSITIONS_FLAG, ...fileFlags];
  const launcher =
    (hasSandbox: boolean) =>
    async (executable: string): Promise<Started> => {
      if (file && snapOf(executable) && !snapCanRead(file)) {
        throw new Error(
          `it is a snap, which cannot read ${file}. Move the page to your home folder, or serve it.`,
        );
      }
      return start(executable, flags, hasSandbox);
    };
  try {
    return await startFirst(browserSources(), launcher(chooseSandbox(sandbox, warn)), warn);
  } catch (thrown) {
    const executable = thrown instanceof NoBrowserError && thrown.deniedSandbox;
    if (!executable) throw thrown;
    warn(`${SANDBOX_CHOICES}\nGoing on WITHOUT the sandbox.`);
    return startFirst([() => [executable]], launcher(false), warn);
  }
}

export function launchPlaywright(choices: LaunchChoices, warn: Warn): Promise<Browser> {
  return launchWith(choices, warn, (executablePath, args, chromiumSandbox) =>
    playwrightChromium().launch({ executablePath, args, headless: !choices.headed, chromiumSandbox }),
  );
}
