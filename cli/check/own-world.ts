import type { PageLink } from "./page-link.ts";

export interface ResourceTree {
  frameTree: { frame: { id: string }; resources: { url: string; type: string }[] };
}

interface OwnWorld {
  frameId: string;
  contextId: number;
}

const worlds = new WeakMap<PageLink, Promise<OwnWorld>>();

async function openWorld(link: PageLink): Promise<OwnWorld> {
  await link.send("Page.enable");
  const { frameTree } = await link.send<ResourceTree>("Page.getFrameTree");
  const frameId = frameTree.frame.id;
  const made = await link.send<{ executionContextId: number }>("Page.createIsolatedWorld", { frameId });
  return { frameId, contextId: made.executionContextId };
}

/** What runs in an isolated world calls none of the page's code, and the probe does not take it for the page's. */
export function ownWorld(link: PageLink): Promise<OwnWorld> {
  const world = worlds.get(link) ?? openWorld(link);
  worlds.set(link, world);
  return world;
}

export async function nextFrame(link: PageLink): Promise<void> {
  const { contextId } = await ownWorld(link);
  const expression = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))";
  await link.run("Runtime.evaluate", { expression, contextId, awaitPromise: true });
}
