import { PROBE_GLOBAL, type ProbeApi } from "../../core/protocol/wire.ts";
import { type FrameAddress, runInFrame } from "./frames.ts";

export const MAX_TEXT_BYTES = 30 * 2 ** 20;
const FETCH_TIMEOUT_MS = 15_000;

/** Neither follows a redirect to another origin. */
const OWN_ORIGIN: RequestInit = { mode: "same-origin" };
const OTHER_ORIGIN: RequestInit = { mode: "cors", credentials: "omit", redirect: "error" };

/** Handing over this much keeps a page busy for about 20 ms; a whole source map would stall it. */
const PART_BYTES = 2 ** 20;

interface PartRequest {
  probeName: string;
  url: string;
  frameOrigin: string;
  init: RequestInit;
  timeout: number;
  partBytes: number;
  /** Under this symbol the page's global object keeps a response between its parts. */
  key: string;
  step: "first" | "next" | "cancel";
}

interface Part {
  text: string;
  isLast: boolean;
}

/**
 * Runs in the page's own world, the only one where its CSP binds. The origin check keeps a late request from
 * running in the document that followed.
 */
async function fetchPart(request: PartRequest): Promise<Part | null> {
  if (window.origin !== request.frameOrigin) return null;
  type Reading = { reader: ReadableStreamDefaultReader<Uint8Array>; decoder: TextDecoder };
  const globals = window as unknown as Record<symbol, Reading | undefined> & Record<string, ProbeApi>;
  try {
    const key = Symbol.for(request.key);
    let reading = globals[key];
    delete globals[key];
    if (request.step === "first") {
      const init = { ...request.init, signal: AbortSignal.timeout(request.timeout) };
      const response = await (globals[request.probeName] as ProbeApi).fetch(request.url, init);
      if (!response.ok) await response.body?.cancel();
      else if (response.body) reading = { reader: response.body.getReader(), decoder: new TextDecoder() };
    }
    if (!reading || request.step === "cancel") return (await reading?.reader.cancel()) ?? null;
    let text = "";
    for (let bytes = 0; bytes < request.partBytes; ) {
      const { done, value } = await reading.reader.read();
      if (done) return { text: text + reading.decoder.decode(), isLast: true };
      bytes += value.byteLength;
      text += reading.decoder.decode(value, { stream: true });
    }
    Object.defineProperty(globals, key, { value: reading, configurable: true });
    return { text, isLast: false };
  } catch {
    return null;
  }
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
  const request = {
    probeName: PROBE_GLOBAL,
    url,
    frameOrigin,
    init: isOwn ? OWN_ORIGIN : OTHER_ORIGIN,
    timeout: FETCH_TIMEOUT_MS,
    partBytes: PART_BYTES,
    key: `keyhole ${crypto.randomUUID()}`,
  };
  let text = "";
  // The page can forge a part, so their number is bounded too.
  for (let count = 0; text.length <= MAX_TEXT_BYTES && count <= MAX_TEXT_BYTES / PART_BYTES; count++) {
    const part = await runInFrame(frame, "MAIN", fetchPart, {
      ...request,
      step: count === 0 ? "first" : "next",
    });
    if (typeof part?.text !== "string") return null;
    text += part.text;
    if (part.isLast) return text;
  }
  await runInFrame(frame, "MAIN", fetchPart, { ...request, step: "cancel" });
  return null;
}

/** What the panel asks of the background to read a page's sources. */
export const sourceRequests = { fetchAsPage, listScripts };
