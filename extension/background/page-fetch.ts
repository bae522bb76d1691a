import { PROBE_GLOBAL, type ProbeApi } from "../../core/protocol/wire.ts";
import { type FrameAddress, runInFrame } from "./frames.ts";

export const MAX_TEXT_BYTES = 30 * 2 ** 20;
export const FETCH_TIMEOUT_MS = 15_000;

/** Neither follows a redirect to another origin. */
const OWN_ORIGIN: RequestInit = { mode: "same-origin" };
const OTHER_ORIGIN: RequestInit = { mode: "cors", credentials: "omit", redirect: "error" };

/**
 * Runs in the page's own world, the only one where its CSP binds. The origin check keeps a late request from
 * running in the document that followed.
 */
async function fetchText(
  probeName: string,
  url: string,
  frameOrigin: string,
  init: RequestInit,
  maxBytes: number,
  timeout: number,
): Promise<string | null> {
  if (window.origin !== frameOrigin) return null;
  try {
    const probe = (window as unknown as Record<string, ProbeApi>)[probeName] as ProbeApi;
    const response = await probe.fetch(url, { ...init, signal: AbortSignal.timeout(timeout) });
    const reader = response.body?.getReader();
    const decoder = new TextDecoder();
    let text = "";
    let bytes = 0;
    while (reader && response.ok && bytes <= maxBytes) {
      const { done, value } = await reader.read();
      if (done) return text + decoder.decode();
      bytes += value.byteLength;
      text += decoder.decode(value, { stream: true });
    }
    await reader?.cancel();
  } catch {}
  return null;
}

/** Runs in the frame. */
function scriptUrls(): string[] {
  const modules = (performance.getEntriesByType("resource") as PerformanceResourceTiming[])
    .filter(({ initiatorType, name }) => initiatorType === "script" || /\.m?js($|\?)/.test(name))
    .map(({ name }) => name);
  const scripts = Array.from(document.querySelectorAll("script"), ({ src }) => src);
  return [...new Set([...modules, ...scripts])].filter((url) => url !== "");
}

/** The scripts that a frame has loaded, in that order. */
async function listScripts(frame: FrameAddress): Promise<string[]> {
  return (await runInFrame(frame, "ISOLATED", scriptUrls)) ?? [];
}

/**
 * Fetches a URL that a page named, from inside its frame: the extension's own requests would ignore CORS
 * and carry every site's cookies.
 */
async function fetchAsPage(frame: FrameAddress, frameOrigin: string, url: string): Promise<string | null> {
  const { origin } = new URL(url, frameOrigin);
  const isOwn = origin === frameOrigin;
  if (!isOwn && !(await listScripts(frame)).some((script) => script.startsWith(`${origin}/`))) return null;
  const text = await runInFrame(
    frame,
    "MAIN",
    fetchText,
    PROBE_GLOBAL,
    url,
    frameOrigin,
    isOwn ? OWN_ORIGIN : OTHER_ORIGIN,
    MAX_TEXT_BYTES,
    FETCH_TIMEOUT_MS,
  );
  return typeof text === "string" && text.length <= MAX_TEXT_BYTES ? text : null;
}

/** What the panel asks of the background to read a page's sources. */
export const sourceRequests = { fetchAsPage, listScripts };
