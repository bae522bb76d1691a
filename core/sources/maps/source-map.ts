import resolveUri from "@jridgewell/resolve-uri";
import * as v from "valibot";
import type { Dependency } from "../libraries.ts";
import type { Place } from "../positions.ts";
import { SourceText } from "../source-text.ts";
import { ChainedSources } from "./chained-sources.ts";
import { Mappings } from "./mappings.ts";

export const MAX_MAP_CHARACTERS = 64_000_000;
/** Enough for a minified bundle of about 16 MB. */
export const MAX_MAPPING_CHARACTERS = 20_000_000;
const MAX_URL_CHARACTERS = 2_000;
const MAX_SOURCES = 100_000;
const MAX_NESTING = 16;
const MAX_SEGMENT_CHARACTERS = 10_000;

const strings = v.array(v.nullable(v.string()));
const PlainMap = v.object({
  version: v.literal(3),
  mappings: v.string(),
  sources: v.pipe(strings, v.maxLength(MAX_SOURCES)),
  sourceRoot: v.nullish(v.pipe(v.string(), v.maxLength(MAX_URL_CHARACTERS))),
  sourcesContent: v.nullish(strings),
  names: v.nullish(strings),
  ignoreList: v.nullish(v.array(v.number())),
  x_google_ignoreList: v.nullish(v.array(v.number())),
});
type PlainMap = v.InferOutput<typeof PlainMap>;

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const IndexMap = v.object({
  version: v.literal(3),
  sections: v.array(v.object({ offset: v.object({ line: count, column: count }), map: v.unknown() })),
});

/** Its message completes "The source map of app.js …". */
export class UnusableMap extends Error {}

/** Where a piece of generated code came from. */
export interface Origin {
  place: Place;
  /** The mapping begins at the very column that was asked for. */
  exact: boolean;
  /** It begins so far before that the map must have left this code out, without ending the mapping. */
  isOverrun: boolean;
  /** Set where the map shows it to be a dependency's, whatever its URL says. */
  dependency: Dependency | null;
  /** The identifier there, if the map records one. */
  name: string | null;
  /** The original file, if the map embeds it. */
  source: SourceText | null;
}

/** A plain map, and where in the script it begins. Lines and columns count from 0. */
interface Section {
  line: number;
  column: number;
  map: PlainMap;
}

type OriginalFile = Pick<Origin, "dependency" | "source"> & { url: string };

class DecodedSection {
  readonly line: number;
  readonly column: number;
  readonly mappings: Mappings;
  readonly #map: PlainMap;
  readonly #baseUrl: string;
  readonly #ignored: Set<number>;
  readonly #chained: ChainedSources;
  readonly #files = new Map<number, OriginalFile | null>();

  constructor({ line, column, map }: Section, mappings: Mappings, baseUrl: string) {
    this.line = line;
    this.column = column;
    this.mappings = mappings;
    this.#map = map;
    this.#baseUrl = baseUrl;
    this.#ignored = new Set(map.ignoreList ?? map.x_google_ignoreList);
    this.#chained = new ChainedSources(map.sources, map.sourcesContent ?? []);
  }

  sourceUrls(): string[] {
    return this.#map.sources.flatMap((_, index) => this.#urlOf(index) ?? []);
  }

  originOf(line: number, column: number): Origin | null {
    const segment = this.mappings.segmentAt(line, column);
    const file = segment && this.#file(segment.source);
    if (!segment || !file || segment.line < 0 || segment.column < 0) return null;
    return {
      place: { url: file.url, line: segment.line + 1, column: segment.column + 1 },
      exact: segment.generatedColumn === column,
      // A map that has only lines begins each at column 0.
      isOverrun: segment.generatedColumn > 0 && column - segment.generatedColumn > MAX_SEGMENT_CHARACTERS,
      dependency: file.dependency,
      name: this.#map.names?.[segment.name] ?? null,
      source: file.source,
    };
  }

  #urlOf(index: number): string | null {
    const { sources, sourceRoot } = this.#map;
    const source = sources[index];
    if (!source || source.length > MAX_URL_CHARACTERS) return null;
    return resolveUri(source, resolveUri(sourceRoot ? `${sourceRoot}/` : "./", this.#baseUrl));
  }

  #file(index: number): OriginalFile | null {
    if (!this.#files.has(index)) {
      const url = this.#urlOf(index);
      const content = this.#map.sourcesContent?.[index];
      const dependency = this.#chained.dependencyOf(index) ?? (this.#ignored.has(index) ? {} : null);
      this.#files.set(
        index,
        url ? { url, dependency, source: content ? new SourceText(content) : null } : null,
      );
    }
    return this.#files.get(index) ?? null;
  }
}

export class SourceMap {
  /** Roughly the memory it takes. */
  readonly bytes: number;
  readonly #sections: DecodedSection[];

  constructor(sections: DecodedSection[], characters: number) {
    this.#sections = sections;
    this.bytes = sections.reduce((sum, { mappings }) => sum + mappings.bytes, characters);
  }

  sourceUrls(): string[] {
    return this.#sections.flatMap((section) => section.sourceUrls());
  }

  originOf(lineFromOne: number, columnFromOne: number): Origin | null {
    const line = lineFromOne - 1;
    const column = columnFromOne - 1;
    const section = this.#sections.findLast(
      (each) => each.line < line || (each.line === line && each.column <= column),
    );
    return (
      section?.originOf(line - section.line, line === section.line ? column - section.column : column) ?? null
    );
  }
}

/** An index map's sections may be index maps themselves. */
function sectionsOf(json: unknown, line: number, column: number, depth: number): Section[] {
  if (!v.is(v.object({ sections: v.array(v.unknown()) }), json)) {
    return [{ line, column, map: v.parse(PlainMap, json, { abortEarly: true }) }];
  }
  if (depth === MAX_NESTING) throw new UnusableMap("nests its sections too deeply");
  return v
    .parse(IndexMap, json, { abortEarly: true })
    .sections.flatMap(({ offset, map }) =>
      sectionsOf(map, line + offset.line, offset.column + (offset.line === 0 ? column : 0), depth + 1),
    );
}

/** Lets the panel paint and take input between two long steps. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** Rejects with an `UnusableMap`. Sources are resolved against `baseUrl`. */
export async function readSourceMap(text: string, baseUrl: string): Promise<SourceMap> {
  try {
    // Servers may put a first line before the JSON, so that it cannot be run as a script.
    const sections = sectionsOf(JSON.parse(text.replace(/^\uFEFF?(?:\)\]\}[^\n]*\n)?/, "")), 0, 0, 0);
    const mappings = sections.reduce((sum, { map }) => sum + map.mappings.length, 0);
    if (mappings > MAX_MAPPING_CHARACTERS) throw new UnusableMap("is too large");
    const isLarge = mappings > MAX_MAPPING_CHARACTERS / 20;
    if (isLarge) await nextTask();
    const decoded: DecodedSection[] = [];
    for (const section of sections)
      decoded.push(
        new DecodedSection(section, await Mappings.decode(section.map.mappings, nextTask), baseUrl),
      );
    if (isLarge) await nextTask();
    return new SourceMap(decoded, text.length);
  } catch (error) {
    if (error instanceof UnusableMap) throw error;
    throw new UnusableMap(/^\s*</.test(text) ? "is answered with a web page" : "is malformed");
  }
}
