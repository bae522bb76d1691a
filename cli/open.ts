import { isIP } from "node:net";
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

function hasDisplay(): boolean {
  const { env, platform } = process;
  if (platform === "darwin" || platform === "win32") return !env.CI && !env.SSH_CONNECTION;
  return Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
}

async function show(url: string, isPlayground: boolean): Promise<void> {
  if (hasDisplay()) return openWindow(url);
  const { watchHeadless } = await import("./open-headless.ts");
  return watchHeadless(url, isPlayground);
}

/** `keyhole [URL]`: opens the site, or the playground, and answers with the exit code once the browser has quit. */
export async function open(typed?: string): Promise<number> {
  if (typed !== undefined) {
    await show(siteUrl(typed), false);
  } else {
    const playground = await servePlayground();
    await show(playground.url, true).finally(playground.close);
  }
  return 0;
}
