import { BundledModules, isScriptName } from "../../core/sources/evaluated-code.ts";
import { isRebuiltOnEdit } from "../../core/sources/hot-updates.ts";
import type { LoadText, SourceAccess } from "../../core/sources/positions.ts";
import { MAX_TEXT_BYTES, sourceRequests } from "../background/page-fetch.ts";
import { BROWSER } from "../browser-name.ts";
import { ask } from "../messaging.ts";
import { webOrigin } from "../sites/origins.ts";
import { tabId } from "./inspected-window.ts";
import { findResource, listResources, type Resource } from "./resources.ts";

const PATIENCE_MS = 400;
const LISTING_INTERVAL_MS = 2_000;

/** Passing megabytes through the background triples their cost, but Firefox's panel cannot run scripts itself. */
const fetchAsPage: typeof sourceRequests.fetchAsPage =
  BROWSER === "chromium" ? sourceRequests.fetchAsPage : (...args) => ask("fetchAsPage", ...args);

/** No other type: asked for a source map's original, DevTools would fetch whatever URL the map gave. */
function hasRun({ type }: Resource): boolean {
  return type === "script" || type === "document";
}

/** The text that the page ran, as DevTools holds it. */
async function readLoaded(url: string): Promise<string | null> {
  if (BROWSER !== "chromium") return null;
  const resource = findResource((await listResources()).filter(hasRun), url);
  if (!resource) return null;
  return new Promise((resolve) =>
    resource.getContent((text, encoding) => resolve(encoding ? null : text || null)),
  );
}

/** Loads what a frame's stacks and source maps name, with the rights of that frame. */
function textLoader(frameId: number, frameOrigin: string): LoadText {
  const frame = { tabId, frameId };
  const request = async (url: string): Promise<string | null> =>
    webOrigin(url) || !URL.canParse(url) ? fetchAsPage(frame, frameOrigin, url) : null;
  /** DevTools is busy for seconds with a large map of its own, and the browser's cache has the script too. */
  const requestIfUnchanged = async (url: string): Promise<string | null> => {
    const text = (await ask("listScripts", frame)).includes(url) ? await request(url) : null;
    return text !== null && isRebuiltOnEdit(text) ? null : text;
  };
  const readScript = async (url: string): Promise<string | null> => {
    if (!webOrigin(url)) return null;
    const loaded = readLoaded(url);
    const isPrompt = await Promise.race([
      loaded.then(() => true),
      new Promise((late) => setTimeout(late, PATIENCE_MS)),
    ]);
    return (isPrompt ? null : await requestIfUnchanged(url)) ?? (await loaded) ?? request(url);
  };
  // Firefox hands out no evaluated code, and Chromium forgets a module once none of its functions is alive.
  const bundled = new BundledModules(() => ask("listScripts", frame), readScript);
  const load: LoadText = async (url, copy = "ran") => {
    if (copy === "fetched") return request(url);
    return isScriptName(url) ? ((await readLoaded(url)) ?? bundled.find(url)) : readScript(url);
  };
  return async (url, copy) => {
    const text = await load(url, copy).catch(() => null);
    return text !== null && text.length <= MAX_TEXT_BYTES ? text : null;
  };
}

function watchResources(listener: (url: string) => void): () => void {
  const { onResourceAdded } = chrome.devtools.inspectedWindow;
  const tell = (resource: Resource): void => {
    if (hasRun(resource)) listener(resource.url);
  };
  void listResources().then((resources) => resources.forEach(tell));
  onResourceAdded.addListener(tell);
  return () => onResourceAdded.removeListener(tell);
}

/** Firefox has no event for it. */
function watchListing(frameId: number, listener: (url: string) => void): () => void {
  let known = new Set<string>();
  const timer = setInterval(async () => {
    const urls = await ask("listScripts", { tabId, frameId }).catch(() => [...known]);
    for (const url of urls) if (!known.has(url)) listener(url);
    known = new Set(urls);
  }, LISTING_INTERVAL_MS);
  return () => clearInterval(timer);
}

export function sourceAccess(frameId: number, frameOrigin: string): SourceAccess {
  return {
    loadText: textLoader(frameId, frameOrigin),
    watchScripts: (listener) =>
      BROWSER === "chromium" ? watchResources(listener) : watchListing(frameId, listener),
  };
}
