import { BoundedCache } from "./bounded-cache.ts";
import { decodeDataUrl, findMapLinks, type MapLink, resolveMapUrl } from "./map-links.ts";
import { MangledFunctions } from "./naming/mangled-functions.ts";
import type { LoadText } from "./positions.ts";
import { MAX_MAP_CHARACTERS, type Origin, readSourceMap, type SourceMap } from "./source-map.ts";
import { SourceText } from "./source-text.ts";

const CACHE_BYTES = 256_000_000;
/** What a file weighs before it is loaded, so that forged URLs cannot pile up. */
const ENTRY_BYTES = 50_000;
export const LOAD_TIMEOUT_MS = 20_000;

interface MappedScript {
  start: number;
  end: number;
  map: SourceMap;
}

/** A script or document as the page got it, with its source maps. */
export class ServedFile {
  readonly source: SourceText;
  readonly functions: MangledFunctions;
  readonly #scripts: MappedScript[];

  constructor(source: SourceText, scripts: MappedScript[]) {
    this.source = source;
    this.functions = new MangledFunctions(source.text);
    this.#scripts = scripts;
  }

  get bytes(): number {
    return this.#scripts.reduce((sum, { map }) => sum + map.bytes, this.source.text.length);
  }

  originAt(offset: number): Origin | null {
    const script = this.#scripts.find(({ start, end }) => start <= offset && offset < end);
    if (!script) return null;
    // Stacks count from the top of the document, and an inline script's map from the top of the script.
    const top = this.source.placeOf(script.start);
    const { line, column } = this.source.placeOf(offset);
    return script.map.originOf(line - top.line + 1, line === top.line ? column - top.column + 1 : column);
  }
}

/** Loads each file once, for as long as there is room to keep it. */
export class ServedFiles {
  readonly #loadText: LoadText;
  readonly #cache = new BoundedCache<Promise<ServedFile | null>>(CACHE_BYTES);

  constructor(loadText: LoadText) {
    this.#loadText = loadText;
  }

  get(url: string): Promise<ServedFile | null> {
    return this.#cache.obtain(url, ENTRY_BYTES, async () => {
      const file = await this.#load(url);
      if (file) this.#cache.addWeight(url, file.bytes);
      return file;
    });
  }

  async #load(url: string): Promise<ServedFile | null> {
    const text = /^(?:https?|file|blob|data):/.test(url) ? await this.#text(url) : null;
    if (text === null) return null;
    const source = new SourceText(text);
    const scripts = await Promise.all(findMapLinks(source.text).map((link) => this.#loadMap(link, url)));
    return new ServedFile(source, scripts.flat());
  }

  async #loadMap({ target, start, end }: MapLink, scriptUrl: string): Promise<MappedScript[]> {
    const inline = target.startsWith("data:");
    const url = inline ? target : resolveMapUrl(target, scriptUrl);
    const text = url && (await this.#text(url));
    const map = text && readSourceMap(text, inline ? scriptUrl : url);
    return map ? [{ start, end, map }] : [];
  }

  /** A server that never answers must not hold up the findings. */
  async #text(url: string): Promise<string | null> {
    if (url.startsWith("data:")) return decodeDataUrl(url);
    let timer: ReturnType<typeof setTimeout> | undefined;
    const timeout = new Promise<null>((resolve) => {
      timer = setTimeout(resolve, LOAD_TIMEOUT_MS, null);
    });
    try {
      const text = await Promise.race([this.#loadText(url), timeout]);
      return text !== null && text.length <= MAX_MAP_CHARACTERS ? text : null;
    } catch {
      return null;
    } finally {
      clearTimeout(timer);
    }
  }
}
