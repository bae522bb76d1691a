import * as v from "valibot";
import { viteModule } from "../sources/hot-updates.ts";
import type { Place, TraceResolver } from "../sources/positions.ts";
import { SourceText } from "../sources/source-text.ts";

/** How the probe notes a function in its stack table: its name, its length, and both ends of its text. */
const Print = v.pipe(
  v.string(),
  v.startsWith("["),
  v.parseJson(),
  v.strictTuple([v.string(), v.number(), v.pipe(v.string(), v.nonEmpty()), v.string()]),
  v.transform(([name, length, head, tail]) => ({ name, length, head, tail })),
);
export type Print = v.InferOutput<typeof Print>;

/** Undefined for a stack. */
export function parsePrint(printed: string): Print | undefined {
  const parsed = v.safeParse(Print, printed, { abortPipeEarly: true });
  return parsed.success ? parsed.output : undefined;
}

/** Where a function's text is, in a script as served. */
export interface Span {
  start: Place;
  /** A few places spread over it. */
  inside: Place[];
  end: Place;
}

export function contains({ start, end }: Span, { url, line, column }: Place): boolean {
  const isAfter = (place: Place): number => line - place.line || column - place.column;
  return url === start.url && isAfter(start) >= 0 && isAfter(end) < 0;
}

type ScriptReader = Pick<TraceResolver, "servedText" | "evaluatedIn">;
interface Script {
  url: string;
  source: SourceText;
}

const SHARES = [0.5, 0.7, 0.3, 0.9, 0.6, 0.4, 0.8];
const MOST_MATCHES = 5;
const MOST_SCRIPTS = 5_000;
const LOADS_AT_ONCE = 8;
const STATIC_IMPORT = /(?:\bfrom|\bimport)\s*["']((?:\.{0,2}\/)[^"'\n]{1,500})["']/g;

function spansIn({ url, source }: Script, { length, head, tail }: Print): Span[] {
  const spans: Span[] = [];
  const { text } = source;
  const placeOf = (offset: number): Place => ({ url, ...source.placeOf(offset) });
  for (let at = text.indexOf(head); at >= 0 && spans.length < MOST_MATCHES; at = text.indexOf(head, at + 1)) {
    if (!text.endsWith(tail, at + length)) continue;
    spans.push({
      start: placeOf(at),
      inside: SHARES.map((share) => placeOf(at + Math.floor(length * share))),
      end: placeOf(at + length),
    });
  }
  return spans;
}

function importsOf({ url, source }: Script): string[] {
  return [...source.text.matchAll(STATIC_IMPORT)].flatMap(
    ([, path = ""]) => URL.parse(path, url)?.href ?? [],
  );
}

function isHotUpdate(url: string): boolean {
  return url !== viteModule(url) || url.includes(".hot-update.");
}

/** Finds functions by their text. It reads the page's own scripts first, and others only for what is not in those. */
export class FunctionFinder {
  readonly #reader: ScriptReader;
  /** Newest first. */
  #urls: string[] = [];
  #origin: string | undefined;
  #tiers: Promise<Script[]>[] = [];
  #found = new Map<string, Promise<Span[]>>();
  /** How many of the scripts are hot updates. */
  updates = 0;

  constructor(reader: ScriptReader) {
    this.#reader = reader;
  }

  /** Takes the page's scripts, oldest first. Answers whether they have changed. */
  setScripts(pageUrl: string, urls: readonly string[]): boolean {
    const newest = [...new Map(urls.map((url) => [viteModule(url), url])).values()].reverse();
    if (newest.join() === this.#urls.join()) return false;
    this.#urls = newest;
    this.#origin = URL.parse(pageUrl)?.origin;
    this.#tiers = [];
    this.#found = new Map();
    this.updates = urls.filter(isHotUpdate).length;
    return true;
  }

  /** Short functions can have the same text, so there may be several. */
  find(print: Print): Promise<Span[]> {
    const key = `${print.length} ${print.head}${print.tail}`;
    const found = this.#found.get(key) ?? this.#search(print);
    this.#found.set(key, found);
    return found;
  }

  async #search(print: Print): Promise<Span[]> {
    const isOwn = (url: string): boolean => URL.parse(url)?.origin === this.#origin;
    const urls = this.#urls;
    const tiers = this.#tiers;
    const loaders = [
      () => this.#load(urls.filter(isOwn)),
      async () => this.#loadEvaluated((await tiers[0]) ?? []),
      async () => this.#loadImported((await tiers[0]) ?? []),
      () => this.#load(urls.filter((url) => !isOwn(url))),
    ];
    for (const [index, load] of loaders.entries()) {
      tiers[index] ??= load();
      const spans = (await tiers[index]).flatMap((script) => spansIn(script, print));
      if (spans.length > 0) return spans.slice(0, MOST_MATCHES);
    }
    return [];
  }

  async #load(urls: readonly string[]): Promise<Script[]> {
    const scripts: Script[] = [];
    for (let from = 0; from < Math.min(urls.length, MOST_SCRIPTS); from += LOADS_AT_ONCE) {
      const batch = urls.slice(from, from + LOADS_AT_ONCE);
      const texts = await Promise.all(batch.map((url) => this.#reader.servedText(url)));
      scripts.push(...batch.map((url, index) => ({ url, source: new SourceText(texts[index] ?? "") })));
    }
    return scripts;
  }

  async #loadEvaluated(bundles: readonly Script[]): Promise<Script[]> {
    const names = await Promise.all(bundles.map(({ url }) => this.#reader.evaluatedIn(url)));
    return this.#load([...new Set(names.flat())]);
  }

  /** The modules that the browser's list of loads had no room for. */
  async #loadImported(listed: readonly Script[]): Promise<Script[]> {
    const seen = new Set(listed.map(({ url }) => viteModule(url)));
    const isNew = (url: string): boolean => !seen.has(viteModule(url)) && !!seen.add(viteModule(url));
    const imported: Script[] = [];
    for (let importers = listed; importers.length > 0 && seen.size < MOST_SCRIPTS; ) {
      importers = await this.#load(importers.flatMap(importsOf).filter(isNew));
      imported.push(...importers);
    }
    return imported;
  }
}
