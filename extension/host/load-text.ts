import type { LoadText, SourceAccess } from "../../core/sources/positions.ts";
import { FETCH_TIMEOUT_MS, MAX_TEXT_BYTES } from "../background/page-fetch.ts";
import { BROWSER } from "../browser-name.ts";
import { ask } from "../messaging.ts";
import { webOrigin } from "../sites/origins.ts";
import { tabId } from "./inspected-window.ts";

type Resource = chrome.devtools.inspectedWindow.Resource & { type?: string };

/** The text that the page ran, as DevTools holds it. */
async function readLoaded(url: string): Promise<string | null> {
  if (BROWSER !== "chromium") return null;
  const resources = await new Promise<Resource[]>((resolve) =>
    chrome.devtools.inspectedWindow.getResources(resolve),
  );
  // No other type: asked for a source map's original, DevTools would fetch whatever URL the map gave.
  const resource = resources.find(
    (each) => each.url === url && ["script", "document"].includes(each.type ?? ""),
  );
  if (!resource) return null;
  return new Promise((resolve) =>
    resource.getContent((text, encoding) => resolve(encoding ? null : text || null)),
  );
}

/** Loads what a frame's stacks and source maps name, with the rights of that frame. */
export function textLoader(frameId: number, frameOrigin: string): LoadText {
  const load = async (url: string): Promise<string | null> => {
    const text = (await readLoaded(url)) ?? (await ask("fetchAsPage", { tabId, frameId }, frameOrigin, url));
    return text !== null && text.length <= MAX_TEXT_BYTES ? text : null;
  };
  return (url) =>
    new Promise((resolve) => {
      if (!webOrigin(url)) return resolve(null);
      // A paused page never answers.
      const timer = setTimeout(resolve, FETCH_TIMEOUT_MS, null);
      load(url)
        .then(resolve, () => resolve(null))
        .finally(() => clearTimeout(timer));
    });
}

export function sourceAccess(frameId: number, frameOrigin: string): SourceAccess {
  return { loadText: textLoader(frameId, frameOrigin), watchScripts: () => () => {} };
}
