/** A place in a file. Lines and columns count from 1. */
export interface Place {
  url: string;
  line: number;
  column: number;
}

/** A place in the script as served, and in the original source where a source map gives one. */
export interface Position extends Place {
  original?: Place;
}

export interface Frame extends Position {
  /** As the engine printed it (`new Tooltip`), or as the source map names it; empty if anonymous. */
  functionName: string;
  /** In a dependency rather than the user's own code. */
  library: boolean;
}

/** A stack, source-mapped. Frames without a URL, and the probe's own, are left out. */
export interface Trace {
  frames: Frame[];
  /** What the source calls the collection that the first frame creates or adds to. */
  name: string | null;
}

/** `create` reads `const NAME = new Map()`; `add` reads `NAME.set(…)`, `NAME.push(…)` or `NAME[key] = …`. */
export type Naming = "create" | "add";

export interface TraceResolver {
  /** Never rejects: without a source or a map, positions stay as served. Results are cached. */
  resolve(stack: string, naming: Naming): Promise<Trace>;
}

/** Answers with a script's, document's or source map's text, or null where it cannot or must not be had. */
export type LoadText = (url: string) => Promise<string | null>;

/** The last part of a URL's path. */
export function fileOf(url: string): string {
  const path = url.replace(/[?#].*$/s, "");
  return path.slice(path.lastIndexOf("/") + 1) || "(index)";
}

/** `data.js:12`, by the original source where there is one. */
export function shortPosition(position: Position): string {
  const { url, line } = position.original ?? position;
  return `${fileOf(url)}:${line}`;
}

export function positionOf(frame: Frame | undefined): Position | null {
  if (!frame) return null;
  const { url, line, column, original } = frame;
  return original ? { url, line, column, original } : { url, line, column };
}
