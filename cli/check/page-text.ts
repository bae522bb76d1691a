import { BundledModules, isScriptName } from "../../core/sources/evaluated-code.ts";
import type { LoadText } from "../../core/sources/positions.ts";
import { EvaluatedScripts } from "./evaluated-scripts.ts";
import { ownWorld, type ResourceTree } from "./own-world.ts";
import type { PageLink } from "./page-link.ts";
import { requestText } from "./page-request.ts";

/** Loads scripts as the page got them, and source maps with the page's rights and no more. */
export function textLoader(link: PageLink): LoadText {
  const readLoaded = async (url: string): Promise<string | null> => {
    const { frameId } = await ownWorld(link);
    const loaded = await link
      .send<{ content: string; base64Encoded: boolean }>("Page.getResourceContent", { frameId, url })
      .catch(() => null);
    return loaded?.content && !loaded.base64Encoded ? loaded.content : null;
  };
  const request = async (url: string): Promise<string | null> =>
    requestText(link, (await ownWorld(link)).contextId, url);
  const listScripts = async (): Promise<string[]> => {
    const { frameTree } = await link.send<ResourceTree>("Page.getResourceTree");
    return frameTree.resources.filter(({ type }) => type === "Script").map(({ url }) => url);
  };
  const evaluated = new EvaluatedScripts(link.tab);
  // The debugger forgets a module once none of its functions is alive.
  const bundled = new BundledModules(listScripts, readLoaded);
  return async (url, copy = "ran") => {
    if (copy === "fetched") return request(url);
    // `--step` is on nearly every stack, and not worth turning the debugger on for.
    if (url.startsWith("--")) return null;
    if (isScriptName(url)) return (await evaluated.read(url)) ?? bundled.find(url);
    return (await readLoaded(url)) ?? (await evaluated.read(url)) ?? request(url);
  };
}
