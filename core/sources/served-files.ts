import { BoundedCache } from "./bounded-cache.ts";
import { isRebuiltOnEdit } from "./hot-updates.ts";
import { type Span, scriptSpans } from "./inline-scripts.ts";
import { decodeDataUrl, findMapLink, resolveMapUrl } from "./maps/map-links.ts";
import { MAX_MAP_CHARACTERS, readSourceMap, type SourceMap, UnusableMap } from "./maps/source-map.ts";
import type { LoadText, MapProblem, TextCopy } from "./positions.ts";
import { type Script, ServedFile } from "./served-file.ts";
import { SourceText } from "./source-text.ts";

const CACHE_BYTES = 256_000_000;
/** What a file weighs before it is loaded, so that forged URLs cannot pile up. */
const ENTRY_BYTES = 50_000;
export const LOAD_TIMEOUT_MS = 20_000;
const MAX_PROBLEMS = 100;

interface Entry {
  text: Promise<string | null>;
  file?: Promise<ServedFile | null>;
}

/** A server that never answers, or a paused page, must not hold up the findings. */
function inTime(loading: Promise<string | null>): Promise<string | null> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, LOAD_TIMEOUT_MS, null);
    void loading.then(resolve).finally(() => clearTimeout(timer));
  });
}

/** Loads each file once, for as long as there is room to keep it. */
export class ServedFiles {
  readonly #loadText: LoadText;
  readonly #cache = new BoundedCache<Entry>(CACHE_BYTES);
  readonly #problems = new Map<string, string>();
  readonly #onLate: () => void;

  /** `onLate` is called when a script arrives that had been given up on. */
  constructor(loadText: LoadText, onLate: () => void) {
    this.#onLate = onLate;
    this.#loadText = loadText;
  }

  get problems(): MapProblem[] {
    return Array.from(this.#problems, ([script, reason]) => ({ script, reason }));
  }

  get urls(): string[] {
    return this.#cache.keys();
  }

  text(url: string): Promise<string | null> {
    return this.#entry(url).text;
  }

  get(url: string): Promise<ServedFile | null> {
    const entry = this.#entry(url);
    entry.file ??= entry.text.then(async (text) => {
      const file = text === null ? null : await this.read(url, text);
      if (file) this.#cache.addWeight(url, file.bytes);
      return file;
    });
    return entry.file;
  }

  /** For a text that is at hand. It is not kept. */
  async read(url: string, text: string): Promise<ServedFile> {
    const source = new SourceText(text);
    const scripts = scriptSpans(source.text).map((span) => this.#readScript(url, source.text, span));
    return new ServedFile(source, await Promise.all(scripts));
  }

  forget(url: string): void {
    this.#cache.delete(url);
    this.#problems.delete(url);
  }

  #entry(url: string): Entry {
    return this.#cache.obtain(url, ENTRY_BYTES, () => {
      const loading = this.#load(url, "ran");
      const entry: Entry = { text: inTime(loading) };
      void Promise.all([entry.text, loading]).then(([timely, text]) => {
        this.#cache.addWeight(url, text?.length ?? 0);
        if (timely === text) return;
        Object.assign(entry, { text: loading, file: undefined });
        this.#onLate();
      });
      return entry;
    });
  }

  async #readScript(url: string, text: string, span: Span): Promise<Script> {
    const link = findMapLink(text.slice(span.start, span.end));
    if (link === null) return { ...span, compiled: false, map: null };
    try {
      return { ...span, compiled: true, map: await this.#loadMap(link, url, text) };
    } catch (error) {
      if (!(error instanceof UnusableMap)) throw error;
      if (this.#problems.size < MAX_PROBLEMS) this.#problems.set(url, error.message);
      return { ...span, compiled: true, map: null };
    }
  }

  async #loadMap(link: string, scriptUrl: string, script: string): Promise<SourceMap> {
    const inline = link.startsWith("data:");
    const url = inline ? link : resolveMapUrl(link, scriptUrl);
    if (url === null) throw new UnusableMap("is not at a web address");
    const text = await inTime(this.#load(url, "fetched"));
    if (text === null) throw new UnusableMap(inline ? "is malformed" : "could not be loaded");
    if (!inline && (await this.#isRebuilt(scriptUrl, script))) {
      throw new UnusableMap("is of a newer build than the page has loaded");
    }
    return readSourceMap(text, inline ? scriptUrl : url);
  }

  async #isRebuilt(url: string, script: string): Promise<boolean> {
    if (!isRebuiltOnEdit(script)) return false;
    const current = await inTime(this.#load(url, "fetched"));
    return current !== null && current !== script;
  }

  async #load(url: string, copy: TextCopy): Promise<string | null> {
    if (url.startsWith("data:")) return decodeDataUrl(url);
    const text = await this.#loadText(url, copy).catch(() => null);
    return text !== null && text.length <= MAX_MAP_CHARACTERS ? text : null;
  }
}
