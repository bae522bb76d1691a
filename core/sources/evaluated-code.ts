import { endOfString } from "./syntax/literals.ts";

/** webpack's call of `eval`, also through Trusted Types, up to the quote that begins a module's code. */
const EVAL_CALL = /eval\((?:__webpack_require__\.ts\()?(?=")/y;
const LAST_SOURCE_URL = /\/\/# sourceURL=([^\s\\"]+)(?:\\n)*\}?"$/;
const LONGEST_NAME = 2_000;

/** Whether it is a name that a `sourceURL` comment gave, as opposed to something that can be fetched. */
export function isScriptName(url: string): boolean {
  return !/^(?:https?|file|blob|data):/.test(url);
}

function normalised(url: string): string {
  const href = URL.canParse(url) ? new URL(url).href : url;
  return href.replace(/(?<=\/|^)(?:\.\/)+/g, "").replace(/\?$/, "");
}

/**
 * Tells the URLs that DevTools may list a file under. It has `webpack://app/./src/a.js?` as `webpack://app/src/a.js`,
 * and completes a relative name with whatever the page's URL was then.
 */
export function listingMatcher(url: string): (listed: string) => boolean {
  const normal = normalised(url);
  const path = URL.canParse(url) ? null : `/${normal.replace(/^(?:\.\.\/|\/)+/, "")}`;
  return (listed) => listed === url || listed === normal || (path !== null && listed.endsWith(path));
}

/** The module that the `eval("…")` at an offset runs: its `sourceURL`, and the string that holds its code. */
function moduleAt(script: string, offset: number): { name: string | undefined; literal: string } | null {
  EVAL_CALL.lastIndex = offset;
  if (!EVAL_CALL.test(script)) return null;
  const literal = script.slice(EVAL_CALL.lastIndex, endOfString(script, EVAL_CALL.lastIndex));
  return { name: LAST_SOURCE_URL.exec(literal.slice(-LONGEST_NAME))?.[1], literal };
}

export function evaluatesModule(script: string, offset: number): boolean {
  return moduleAt(script, offset)?.name !== undefined;
}

export function codeEvaluatedAt(script: string, offset: number): string | null {
  try {
    return JSON.parse(moduleAt(script, offset)?.literal ?? "null");
  } catch {
    return null;
  }
}

/** The offset of the `eval` of each module in a bundle, by its `sourceURL`. */
export function evaluatedModules(bundle: string): Map<string, number> {
  const modules = new Map<string, number>();
  for (let call = bundle.indexOf("eval("); call >= 0; ) {
    const module = moduleAt(bundle, call);
    if (module?.name) modules.set(module.name, call);
    call = bundle.indexOf("eval(", call + (module?.literal.length ?? 1));
  }
  return modules;
}

/** Finds evaluated code in the bundles that carry it, for a browser that does not hand it out. */
export class BundledModules {
  readonly #listScripts: () => Promise<string[]>;
  readonly #load: (url: string) => Promise<string | null>;
  readonly #bundles = new Map<string, Promise<{ text: string; modules: Map<string, number> }>>();

  /** `listScripts` answers with the page's scripts in the order that they loaded. */
  constructor(listScripts: () => Promise<string[]>, load: (url: string) => Promise<string | null>) {
    this.#listScripts = listScripts;
    this.#load = load;
  }

  /** The last version counts, as a hot update's does. */
  async find(name: string): Promise<string | null> {
    if (!name.startsWith("webpack")) return null;
    for (const url of (await this.#listScripts()).toReversed()) {
      const bundle = this.#bundles.get(url) ?? this.#read(url);
      this.#bundles.set(url, bundle);
      const { text, modules } = await bundle;
      const call = modules.get(name);
      if (call !== undefined) return codeEvaluatedAt(text, call);
    }
    return null;
  }

  async #read(url: string): Promise<{ text: string; modules: Map<string, number> }> {
    const text = (await this.#load(url).catch(() => null)) ?? "";
    const modules = evaluatedModules(text);
    return { text: modules.size > 0 ? text : "", modules };
  }
}
