import { PROBE_GLOBAL } from "../../core/protocol/wire.ts";
import { type FrameAddress, runInFrame } from "./frames.ts";
import { type DownloadReply, type DownloadRequest, download } from "./page-download.ts";

export const MAX_TEXT_BYTES = 30 * 2 ** 20;
const FETCH_TIMEOUT_MS = 15_000;

/** Neither follows a redirect to another origin. */
const OWN_ORIGIN: RequestInit = { mode: "same-origin" };
const OTHER_ORIGIN: RequestInit = { mode: "cors", credentials: "omit", redirect: "error" };

/** Handing over this much keeps a page busy for about 20 ms; a whole source map would stall it. */
const PART_BYTES = 2 ** 20;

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

/** Takes none of the page's time. It rejects where the browser keeps a page's Blobs from extensions. */
async function readBlob(url: string): Promise<string | null> {
  const blob = await (await fetch(url)).blob();
  return blob.size <= MAX_TEXT_BYTES ? blob.text() : null;
}

type RunStep = (step: DownloadRequest["step"]) => Promise<DownloadReply | null | undefined>;

async function readInParts(run: RunStep): Promise<string | null> {
  let text = "";
  // The page can forge a part, so their number is bounded too.
  for (let count = 0; text.length <= MAX_TEXT_BYTES && count <= MAX_TEXT_BYTES / PART_BYTES; count++) {
    const part = await run("next");
    if (typeof part?.text !== "string") return null;
    text += part.text;
    if (part.isLast) return text;
  }
  return null;
}

/**
 * Fetches a URL that a page named, from inside its frame: the extension's own requests would ignore CORS
 * and carry every site's cookies.
 */
async function fetchAsPage(frame: FrameAddress, frameOrigin: string, url: string): Promise<string | null> {
  const { origin } = new URL(url, frameOrigin);
  const isOwn = origin === frameOrigin;
  if (!isOwn && !(await listScripts(frame)).some((script) => script.startsWith(`${origin}/`))) return null;
  const request = {
    probeName: PROBE_GLOBAL,
    url,
    frameOrigin,
    init: isOwn ? OWN_ORIGIN : OTHER_ORIGIN,
    timeout: FETCH_TIMEOUT_MS,
    mostBytes: MAX_TEXT_BYTES,
    partBytes: PART_BYTES,
    key: `keyhole ${crypto.randomUUID()}`,
  };
  const run: RunStep = (step) => runInFrame(frame, "MAIN", download, { ...request, step });
  const { text, blobUrl } = (await run("start")) ?? {};
  if (typeof blobUrl !== "string") return typeof text === "string" ? text : null;
  try {
    // The page can forge the reply, and must not have the extension request anything else.
    if (!blobUrl.startsWith(`blob:${frameOrigin}/`)) return null;
    return await readBlob(blobUrl).catch(() => readInParts(run));
  } finally {
    await run("release");
  }
}

/** What the panel asks of the background to read a page's sources. */
export const sourceRequests = { fetchAsPage, listScripts };
