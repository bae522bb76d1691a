import type { Cdp } from "../../core/host.ts";
import { builtFile } from "./built-files.ts";
import { EXTENSION_FLAG, popupUrl, requestScript, showPanelScript } from "./extension-scripts.ts";
import { QUIET_FLAGS } from "./launch.ts";
import { attachTo, type PipedBrowser } from "./pipe.ts";
import { profileFlags } from "./profile.ts";
import { isRoot } from "./sandbox.ts";
import { until } from "./until.ts";

/* Drives a browser over its bare pipe, attached to a tab only for the length of each command. */

export interface Target {
  targetId: string;
  type: string;
  url: string;
}

interface Evaluation {
  result: { value?: unknown };
  exceptionDetails?: { exception?: { description?: string } };
}

export function findTarget(
  browser: PipedBrowser,
  what: string,
  matches: (target: Target) => boolean,
): Promise<Target> {
  return until(what, async () =>
    (await browser.send<{ targetInfos: Target[] }>("Target.getTargets")).targetInfos.find(matches),
  );
}

export type TargetSend = Cdp["send"];

export async function whileAttached<Result>(
  browser: PipedBrowser,
  targetId: string,
  work: (send: TargetSend) => Promise<Result>,
): Promise<Result> {
  const session = await attachTo(browser, targetId);
  try {
    return await work(session.send);
  } finally {
    await session.detach();
  }
}

export function sendTo<Result>(
  browser: PipedBrowser,
  targetId: string,
  method: string,
  params: Record<string, unknown>,
): Promise<Result> {
  return whileAttached(browser, targetId, (send) => send<Result>(method, params));
}

export async function evaluate(
  browser: PipedBrowser,
  targetId: string,
  expression: string,
): Promise<unknown> {
  const params = { expression, awaitPromise: true, returnByValue: true };
  const { result, exceptionDetails } = await sendTo<Evaluation>(
    browser,
    targetId,
    "Runtime.evaluate",
    params,
  );
  if (exceptionDetails) throw new Error(exceptionDetails.exception?.description);
  return result.value;
}

/** For a page that is still loading, where an evaluation can fail for a while. */
export function untilTrue(
  browser: PipedBrowser,
  targetId: string,
  what: string,
  expression: string,
): Promise<unknown> {
  const quit = browser.exited.then(() => true);
  return until(what, () => Promise.race([quit, evaluate(browser, targetId, expression).catch(() => false)]));
}

export async function loadExtension(browser: PipedBrowser, path = builtFile("chrome")): Promise<string> {
  try {
    return (await browser.send<{ id: string }>("Extensions.loadUnpacked", { path })).id;
  } catch (thrown) {
    throw new Error(
      `it would not load the extension (${(thrown as Error).message}). ` +
        `Update it, or load ${builtFile("chrome")} unpacked from its extensions page.`,
    );
  }
}

export async function track(browser: PipedBrowser, extensionId: string, origin: string): Promise<void> {
  const url = popupUrl(extensionId);
  const { targetId } = await browser.send<Target>("Target.createTarget", { url, background: true });
  await untilTrue(browser, targetId, "the extension", "Boolean(chrome.runtime.id)");
  await evaluate(browser, targetId, requestScript("track", origin, {}));
  await browser.send("Target.closeTarget", { targetId });
}

/** DevTools would open on Elements, after which it slows the page's rendering by a third or more. */
export async function showPanel(
  browser: PipedBrowser,
  extensionId: string,
  tabId: string,
  openingOn = "console",
): Promise<void> {
  const { targetId } = await browser.send<Target>("Target.openDevTools", {
    targetId: tabId,
    panelId: openingOn,
  });
  await untilTrue(browser, targetId, "the Keyhole tab", showPanelScript(extensionId));
}

export function extensionFlags(profile: string, sandbox = !isRoot()): string[] {
  return [...QUIET_FLAGS, EXTENSION_FLAG, ...profileFlags(profile, sandbox)];
}
