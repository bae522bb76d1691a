import { type FrameAddress, runInFrame } from "./frames.ts";

export const MAX_TEXT_BYTES = 30 * 2 ** 20;
export const FETCH_TIMEOUT_MS = 15_000;

/** Runs in the frame. The origin check keeps a late request from running in the document that followed. */
async function fetchText(
  url: string,
  frameOrigin: string,
  init: RequestInit,
  maxBytes: number,
  timeout: number,
): Promise<string | null> {
  if (window.origin !== frameOrigin) return null;
  try {
    const response = await fetch(url, { ...init, signal: AbortSignal.timeout(timeout) });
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
function hasScriptFrom(origin: string): boolean {
  const modules = (performance.getEntriesByType("resource") as PerformanceResourceTiming[])
    .filter(({ initiatorType, name }) => initiatorType === "script" || /\.m?js($|\?)/.test(name))
    .map(({ name }) => name);
  const scripts = Array.from(document.querySelectorAll("script"), ({ src }) => src);
  return [...modules, ...scripts].some((url) => url.startsWith(`${origin}/`));
}

/**
 * Fetches a URL that a page named, from inside its frame: the extension's own requests would ignore CORS
 * and carry every site's cookies.
 */
export async function fetchAsPage(
  frame: FrameAddress,
  frameOrigin: string,
  url: string,
): Promise<string | null> {
  const { origin } = new URL(url);
  const fetchIn = async (world: "MAIN" | "ISOLATED", init: RequestInit): Promise<string | null> => {
    const text = await runInFrame(
      frame,
      world,
      fetchText,
      url,
      frameOrigin,
      init,
      MAX_TEXT_BYTES,
      FETCH_TIMEOUT_MS,
    );
    return typeof text === "string" && text.length <= MAX_TEXT_BYTES ? text : null;
  };
  // Out of sight of the page's `fetch` wrappers. The mode refuses a redirect to another origin.
  if (origin === frameOrigin) return fetchIn("ISOLATED", { mode: "same-origin" });
  if (!(await runInFrame(frame, "ISOLATED", hasScriptFrom, origin))) return null;
  // In the page's own world, where its CSP binds as well as CORS.
  return fetchIn("MAIN", { mode: "cors", credentials: "omit", redirect: "error" });
}
