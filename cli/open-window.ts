import { webOrigin } from "../extension/sites/origins.ts";
import { type OpenBrowser, openBrowser } from "./browser/open-browser.ts";
import { type PipedBrowser, STOP_SIGNALS } from "./browser/pipe.ts";
import { evaluate, findTarget, sendTo, showPanel, track } from "./browser/piped-extension.ts";
import { warn } from "./output.ts";
import { safeText } from "./print/terminal.ts";

/** Answers with the origin that the tab arrived at. */
async function visit(browser: PipedBrowser, targetId: string, url: string): Promise<string | null> {
  const { errorText } = await sendTo<{ errorText?: string }>(browser, targetId, "Page.navigate", { url });
  if (!errorText)
    return webOrigin(String(await evaluate(browser, targetId, "location.href").catch(() => url)));
  console.error(`${safeText(url)} did not load (${errorText}). Reload it in the browser once it is up.`);
  return null;
}

async function setUp({ browser, extensionId }: OpenBrowser, url: string): Promise<void> {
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
    await showPanel(browser, extensionId, targetId);
  } catch {
    console.error("Press F12 in the browser and choose the Keyhole tab.");
  }
}

/** Opens `url`, tracked, with DevTools on the Keyhole tab. Resolves when the browser has quit. */
export async function openWindow(url: string, sandbox: boolean): Promise<void> {
  const opening = openBrowser(sandbox, warn);
  const stop = (): void => void opening.then(({ browser }) => browser.close()).catch(() => undefined);
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  const opened = await opening;
  try {
    await setUp(opened, url);
    console.log(`Keyhole is tracking ${safeText(url)}\nClose the browser or press Ctrl+C to stop.`);
    await opened.browser.exited;
  } finally {
    await opened.close();
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}
