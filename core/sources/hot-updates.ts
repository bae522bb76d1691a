import { evaluatedModules } from "./evaluated-code.ts";
import { withoutQuery } from "./positions.ts";
import type { ServedFile } from "./served-file.ts";

/** Vite imports a changed module again, with the time of the change in its URL. */
const VITE_TIME = /(?<=[?&])t=(\d{13})(?:&|$)/;
const WEBPACK_UPDATE = /\.hot-update\.m?js$/;
const MAX_UPDATES = 10_000;

/** After an edit, webpack's dev server has only the new bundle and its map, while the page runs the old one. */
export function isRebuiltOnEdit(script: string): boolean {
  return script.includes("__webpack_require__.hmrC");
}

/** A module's URL without the time, which all its versions share. */
export function viteModule(url: string): string {
  return url.replace(VITE_TIME, "").replace(/[?&]$/, "");
}

function viteTime(url: string): number {
  return Number(VITE_TIME.exec(url)?.[1] ?? 0);
}

/** Which of the page's code a dev server has replaced while the page ran. */
export class HotUpdates {
  readonly #viteTimes = new Map<string, number>();
  /** webpack's updates are numbered from 1 as they come. */
  readonly #updateNumbers = new Map<string, number>();
  /** The last update that brought a module, by its source's URL or its `sourceURL`. */
  readonly #moduleUpdates = new Map<string, number>();

  /** Answers whether the script is a later version of a Vite module than any so far. */
  noteViteModule(url: string): boolean {
    const time = viteTime(url);
    if (time === 0 || this.#viteTimes.size >= MAX_UPDATES) return false;
    const isLater = time > (this.#viteTimes.get(viteModule(url)) ?? 0);
    if (isLater) this.#viteTimes.set(viteModule(url), time);
    return isLater;
  }

  /** Answers whether the script is an update from webpack that has yet to be read. */
  noteWebpackUpdate(url: string): boolean {
    const numbers = this.#updateNumbers;
    if (!WEBPACK_UPDATE.test(withoutQuery(url)) || numbers.has(url) || numbers.size >= MAX_UPDATES)
      return false;
    numbers.set(url, numbers.size + 1);
    return true;
  }

  /** Answers with the evaluated modules that the update brings. */
  readWebpackUpdate(url: string, file: ServedFile): string[] {
    const number = this.#updateNumbers.get(url) ?? 0;
    const evaluated = [...evaluatedModules(file.source.text).keys()];
    for (const module of [...evaluated, ...file.sourceUrls()]) {
      this.#moduleUpdates.set(module, Math.max(number, this.#moduleUpdates.get(module) ?? 0));
    }
    return evaluated;
  }

  /** Whether a module has had a later version than the one that a script carries. */
  isReplaced(script: string, file: ServedFile | null, module: string | undefined): boolean {
    if (viteTime(script) < (this.#viteTimes.get(viteModule(script)) ?? 0)) {
      // Sites also add the time to a script's URL to get past caches, but those have no inline map.
      return file?.source.text.includes("sourceMappingURL=data:") ?? false;
    }
    const latest = module === undefined ? 0 : (this.#moduleUpdates.get(module) ?? 0);
    return (this.#updateNumbers.get(script) ?? 0) < latest;
  }

  hasUpdated(module: string): boolean {
    return this.#moduleUpdates.has(module);
  }
}
