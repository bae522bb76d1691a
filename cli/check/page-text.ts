import type { LoadText } from "../../core/sources/positions.ts";
import type { PageLink } from "./page-link.ts";

/** XMLHttpRequest, since `fetch` cannot read the files beside a local page. */
function requestExpression(url: string): string {
  return `new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.onloadend = () => resolve(request.status < 400 && request.responseText || null);
    request.open("GET", ${JSON.stringify(url)});
    request.timeout = 15000;
    request.send();
  })`;
}

/** Loads scripts as the page got them, and source maps with the page's rights and no more. */
export function textLoader(link: PageLink): LoadText {
  let world: Promise<{ frameId: string; contextId: number }> | undefined;
  // In a world of its own, a request runs none of the page's code and adds nothing to its heap.
  const openWorld = async (): Promise<{ frameId: string; contextId: number }> => {
    await link.send("Page.enable");
    const { frameTree } = await link.send<{ frameTree: { frame: { id: string } } }>("Page.getFrameTree");
    const frameId = frameTree.frame.id;
    const made = await link.send<{ executionContextId: number }>("Page.createIsolatedWorld", { frameId });
    return { frameId, contextId: made.executionContextId };
  };
  return async (url) => {
    world ??= openWorld();
    const { frameId, contextId } = await world;
    const loaded = await link
      .send<{ content: string; base64Encoded: boolean }>("Page.getResourceContent", { frameId, url })
      .catch(() => null);
    if (loaded?.content && !loaded.base64Encoded) return loaded.content;
    const params = { expression: requestExpression(url), contextId, awaitPromise: true, returnByValue: true };
    const { result } = await link.send<{ result: { value?: unknown } }>("Runtime.evaluate", params);
    return typeof result.value === "string" ? result.value : null;
  };
}
