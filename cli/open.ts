import { isIP } from "node:net";
import { hasDisplay } from "./browser/display.ts";
import { openWindow } from "./open-window.ts";
import { servePlayground } from "./serve-playground.ts";

/** Reads an address as an address bar would: `localhost:5173` is http, and `example.com` https. */
export function siteUrl(typed: string): string {
  const hasScheme = /^[a-z][a-z\d+.-]*:(?!\d)/i.test(typed);
  const address = hasScheme ? typed : `http://${typed}`;
  const url = /^[./\\]/.test(typed) || !URL.canParse(address) ? null : new URL(address);
  if (!url || !/^https?:$/.test(url.protocol)) throw new Error(`"${typed}" is not an http or https URL.`);
  const isLocal = url.port !== "" || /(^|\.)localhost$|^\[/.test(url.hostname) || isIP(url.hostname) !== 0;
  if (!hasScheme && !isLocal) url.protocol = "https:";
  return url.href;
}

async function show(url: string, isPlayground: boolean, sandbox: boolean): Promise<void> {
  if (hasDisplay()) return openWindow(url, sandbox);
  const { watchHeadless } = await import("./open-headless.ts");
  return watchHeadless(url, isPlayground, sandbox);
}

/** `keyhole [URL]`: opens the site, or the playground, and answers with the exit code once the browser has quit. */
export async function open(typed: string | undefined, sandbox: boolean): Promise<number> {
  if (typed !== undefined) {
    await show(siteUrl(typed), false, sandbox);
  } else {
    const playground = await servePlayground();
    await show(playground.url, true, sandbox).finally(playground.close);
  }
  return 0;
}
