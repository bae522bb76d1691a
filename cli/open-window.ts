import { webOrigin } from "../extension/sites/origins.ts";
import { builtFile } from "./browser/built-files.ts";
import { EXTENSION_FLAG, popupUrl, requestScript, showPanelScript } from "./browser/extension-scripts.ts";
import { ensureBrowser } from "./browser/find-browser.ts";
import { QUIET_FLAGS } from "./browser/launch.ts";
import { type PipedBrowser, startPipedBrowser } from "./browser/pipe.ts";
import { createProfile, removeProfile } from "./browser/profile.ts";
import { until } from "./browser/until.ts";
import { safeText } from "./print/terminal.ts";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

interface Target {
  targetId: string;
  type: string;
  url: string;
}

interface Evaluation {
  result: { value?: unknown };
  exceptionDetails?: { exception?: { description?: string } };
}

function findTarget(
  browser: PipedBrowser,
  what: string,
  matches: (target: Target) => boolean,
): Promise<Target> {
  return until(what, async () =>
    (await browser.send<{ targetInfos: Target[] }>("Target.getTargets")).targetInfos.find(matches),
  );
}

async function sendTo<Result>(
  browser: PipedBrowser,
  targetId: string,
  method: string,
  params: object,
): Promise<Result> {
  const { sessionId } = await browser.send<{ sessionId: string }>("Target.attachToTarget", {
    targetId,
    flatten: true,
  });
  try {
    return await browser.send<Result>(method, params, sessionId);
  } finally {
    await browser.send("Target.detachFromTarget", { sessionId });
  }
}

async function evaluate(browser: PipedBrowser, targetId: string, expression: string): Promise<unknown> {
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
function untilTrue(
  browser: PipedBrowser,
  targetId: string,
  what: string,
  expression: string,
): Promise<unknown> {
  const quit = browser.exited.then(() => true);
  return until(what, () => Promise.race([quit, evaluate(browser, targetId, expression).catch(() => false)]));
}

async function loadExtension(browser: PipedBrowser): Promise<string> {
  // Tells a browser that cannot start from one that cannot load extensions.
  await browser.send("Browser.getVersion");
  const path = builtFile("chrome");
  try {
    return (await browser.send<{ id: string }>("Extensions.loadUnpacked", { path })).id;
  } catch (thrown) {
    throw new Error(
      `The browser would not load the extension (${(thrown as Error).message}). ` +
        `Update it, or load ${path} unpacked from its extensions page.`,
    );
  }
}

async function track(browser: PipedBrowser, extensionId: string, origin: string): Promise<void> {
  const url = popupUrl(extensionId);
  const { targetId } = await browser.send<Target>("Target.createTarget", { url, background: true });
  await untilTrue(browser, targetId, "the extension", "Boolean(chrome.runtime.id)");
  await evaluate(browser, targetId, requestScript("track", origin, {}));
  await browser.send("Target.closeTarget", { targetId });
}

/** Answers with the origin that the tab arrived at. */
async function visit(browser: PipedBrowser, targetId: string, url: string): Promise<string | null> {
  const { errorText } = await sendTo<{ errorText?: string }>(browser, targetId, "Page.navigate", { url });
  if (!errorText)
    return webOrigin(String(await evaluate(browser, targetId, "location.href").catch(() => url)));
  console.error(`${safeText(url)} did not load (${errorText}). Reload it in the browser once it is up.`);
  return null;
}

async function setUp(browser: PipedBrowser, url: string): Promise<void> {
  const extensionId = await loadExtension(browser);
  const { targetId } = await findTarget(browser, "the browser's window", ({ type }) => type === "page");
  const { origin } = new URL(url);
  await track(browser, extensionId, origin);
  const arrivedAt = await visit(browser, targetId, url);
  // Only the site's own other spelling: a redirect can also lead to a sign-in service.
  const siteName = (each: string): string => new URL(each).hostname.replace(/^www\./, "");
  if (arrivedAt && arrivedAt !== origin && siteName(arrivedAt) === siteName(origin)) {
    await track(browser, extensionId, arrivedAt);
    await visit(browser, targetId, url);
  }
  try {
    await browser.send("Target.openDevTools", { targetId });
    const devTools = await findTarget(browser, "DevTools", (target) => target.url.startsWith("devtools:"));
    await untilTrue(browser, devTools.targetId, "the Keyhole tab", showPanelScript(extensionId));
  } catch {
    console.error("Press F12 in the browser and choose the Keyhole tab.");
  }
}

/** Opens `url`, tracked, with DevTools on the Keyhole tab. Resolves when the browser has quit. */
export async function openWindow(url: string): Promise<void> {
  const executable = await ensureBrowser();
  const profile = await createProfile("bottom");
  const browser = startPipedBrowser(executable, [
    ...QUIET_FLAGS,
    EXTENSION_FLAG,
    `--user-data-dir=${profile}`,
    "--no-default-browser-check",
    "--password-store=basic",
    "--window-size=1360,960",
    // Chromium does not start as root with its sandbox on.
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    "about:blank",
  ]);
  const stop = (): void => void browser.close();
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  try {
    await setUp(browser, url);
    console.log(`Keyhole is tracking ${safeText(url)}\nClose the browser or press Ctrl+C to stop.`);
    await browser.exited;
  } finally {
    await browser.close();
    await removeProfile(profile);
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}
