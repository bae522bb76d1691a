import { SafeWeakMap } from "../base/containers.ts";
import { getterOf, later, quietly, root } from "../base/intrinsics.ts";
import { considerHolder } from "./central-caches.ts";
import { watchDefinitions } from "./definitions.ts";
import { eachGlobal } from "./globals.ts";
import { checkGlobals } from "./replaced-globals.ts";

const eventTarget = getterOf<unknown>(Event.prototype, "target");
const scriptUrl = getterOf<string>(root.HTMLScriptElement?.prototype, "src");
const libraries = new SafeWeakMap<object, true>();

/** Runs between one script and the next, so that a library is watched from its first use. */
function afterScript(script?: string): void {
  checkGlobals(script);
  eachGlobal((value, path) => {
    if (typeof value !== "function" || libraries.has(value)) return;
    libraries.set(value, true);
    considerHolder(value, path);
  });
}

export function watchShims(): void {
  const check = (): void => quietly(afterScript);
  const onLoad = (event: Event): void => quietly(() => afterScript(scriptUrl(eventTarget(event))));
  watchDefinitions();
  if (root.document) {
    document.addEventListener("load", onLoad, true);
    document.addEventListener("DOMContentLoaded", check);
  } else later(check, 0);
}
