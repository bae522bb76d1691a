import {
  decodedMappings,
  FlattenMap,
  type SectionedSourceMapInput,
  type TraceMap,
  traceSegment,
} from "@jridgewell/trace-mapping";
import * as v from "valibot";
import type { Place } from "./positions.ts";
import { MAX_LINES, SourceText } from "./source-text.ts";

export const MAX_MAP_CHARACTERS = 64_000_000;
/** Enough for a minified bundle of about 8 MB. Decoded, each character takes some `BYTES_PER_MAPPING`. */
export const MAX_MAPPING_CHARACTERS = 12_000_000;
const BYTES_PER_MAPPING = 14;
const MAX_URL_CHARACTERS = 2_000;
const MAX_SOURCES = 100_000;

const strings = v.array(v.nullable(v.string()));
const PlainMap = v.looseObject({
  version: v.literal(3),
  mappings: v.string(),
  sources: v.pipe(strings, v.maxLength(MAX_SOURCES)),
  sourceRoot: v.nullish(v.pipe(v.string(), v.maxLength(MAX_URL_CHARACTERS))),
  sourcesContent: v.nullish(strings),
  names: v.nullish(strings),
  ignoreList: v.nullish(v.array(v.number())),
  x_google_ignoreList: v.nullish(v.array(v.number())),
  sections: v.optional(v.never()),
});

const position = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
/** Flattening allocates every line up to a section's offset. */
const Section = v.object({
  offset: v.object({ line: v.pipe(position, v.maxValue(MAX_LINES)), column: position }),
  map: PlainMap,
});
const IndexMap = v.object({ version: v.literal(3), sections: v.array(Section) });

/** Where a piece of generated code came from. */
export interface Origin {
  place: Place;
  /** On the map's ignore list. */
  ignored: boolean;
  /** The identifier there, if the map records one. */
  name: string | null;
  /** The original file, if the map embeds it. */
  source: SourceText | null;
}

export class SourceMap {
  /** Roughly the memory it takes. */
  readonly bytes: number;
  readonly #map: TraceMap;
  readonly #ignored: Set<number>;
  readonly #sources = new Map<number, SourceText>();

  constructor(map: TraceMap, bytes: number) {
    this.#map = map;
    this.#ignored = new Set(map.ignoreList);
    this.bytes = bytes;
  }

  originOf(line: number, column: number): Origin | null {
    const segment = traceSegment(this.#map, line - 1, column - 1);
    if (!segment || segment.length === 1) return null;
    const [, index, originalLine, originalColumn, nameIndex] = segment;
    const url = this.#map.sources[index] ? this.#map.resolvedSources[index] : undefined;
    if (!url || url.length > MAX_URL_CHARACTERS || originalLine < 0 || originalColumn < 0) return null;
    return {
      place: { url, line: originalLine + 1, column: originalColumn + 1 },
      ignored: this.#ignored.has(index),
      name: (nameIndex === undefined ? null : this.#map.names[nameIndex]) ?? null,
      source: this.#source(index),
    };
  }

  #source(index: number): SourceText | null {
    const content = this.#map.sourcesContent?.[index];
    if (!content) return null;
    const source = this.#sources.get(index) ?? new SourceText(content);
    this.#sources.set(index, source);
    return source;
  }
}

/** Decoding allocates an array for each line, also an empty one. */
function hasTooManyLines({ mappings }: { mappings: string }): boolean {
  let lines = 0;
  for (let end = mappings.indexOf(";"); end >= 0; end = mappings.indexOf(";", end + 1)) lines++;
  return lines > MAX_LINES;
}

/** Null for a map that is broken or huge. Its sources are resolved against `baseUrl`. */
export function readSourceMap(text: string, baseUrl: string): SourceMap | null {
  if (text.length > MAX_MAP_CHARACTERS) return null;
  try {
    // Servers may put a first line before the JSON, so that it cannot be run as a script.
    const json: unknown = JSON.parse(text.replace(/^\uFEFF?(?:\)\]\}[^\n]*\n)?/, ""));
    const input = v.parse(v.union([IndexMap, PlainMap]), json, { abortEarly: true });
    const parts = input.sections?.map((section) => section.map) ?? [input as v.InferOutput<typeof PlainMap>];
    const mappings = parts.reduce((sum, part) => sum + part.mappings.length, 0);
    if (mappings > MAX_MAPPING_CHARACTERS || parts.some(hasTooManyLines)) return null;
    const map = new FlattenMap(input as SectionedSourceMapInput, baseUrl);
    // Decoding is lazy; here, a failure is still caught.
    decodedMappings(map);
    return new SourceMap(map, text.length + mappings * BYTES_PER_MAPPING);
  } catch {
    return null;
  }
}
