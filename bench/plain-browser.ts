import { ensureBrowser } from "../cli/browser/find-browser.ts";
import { startPipedBrowser } from "../cli/browser/pipe.ts";
import {
  evaluate,
  extensionFlags,
  loadExtension,
  sendTo,
  showPanel,
  type Target,
  type TargetSend,
  track,
  untilTrue,
  whileAttached,
} from "../cli/browser/piped-extension.ts";
import { createProfile, removeProfile } from "../cli/browser/profile.ts";

export interface Tab {
  goto(url: string): Promise<void>;
  evaluate(expression: string): Promise<unknown>;
  collectGarbage(): Promise<unknown>;
  whileAttached<Result>(work: (send: TargetSend) => Promise<Result>): Promise<Result>;
  showPanel(openingOn?: string): Promise<void>;
  close(): Promise<unknown>;
}

export interface PlainBrowser {
  track(origin: string): Promise<void>;
  /** Each has a window of its own, so that none is throttled as hidden. */
  newTab(): Promise<Tab>;
  close(): Promise<void>;
}

/** Headless Chromium with the extension. Playwright would stay attached, which makes every stack dearer. */
export async function startPlainBrowser(): Promise<PlainBrowser> {
  const profile = await createProfile("undocked");
  const flags = [...extensionFlags(profile), "--headless", "--disable-features=BackForwardCache"];
  const browser = startPipedBrowser(await ensureBrowser(), flags);
  const extensionId = await loadExtension(browser);
  return {
    track: (origin) => track(browser, extensionId, origin),
    async newTab() {
      const { targetId } = await browser.send<Target>("Target.createTarget", {
        url: "about:blank",
        newWindow: true,
      });
      return {
        async goto(url) {
          await sendTo(browser, targetId, "Page.navigate", { url });
          await untilTrue(browser, targetId, url, 'document.readyState === "complete"');
        },
        evaluate: (expression) => evaluate(browser, targetId, expression),
        collectGarbage: () => sendTo(browser, targetId, "HeapProfiler.collectGarbage", {}),
        whileAttached: (work) => whileAttached(browser, targetId, work),
        showPanel: (openingOn) => showPanel(browser, extensionId, targetId, openingOn),
        close: () => browser.send("Target.closeTarget", { targetId }),
      };
    },
    async close() {
      await browser.close();
      await removeProfile(profile);
    },
  };
}
