/** A place in a file. Lines and columns count from 1. */
export interface Place {
  url: string;
  line: number;
  column: number;
}

/** A place in the script as served, and in the original source where a source map gives one. */
export interface Position extends Place {
  original?: Place;
  /** The line is a compiler's, in code that goes by its source's name, and no source map gives the source's line. */
  generated?: true;
  /** The dependency that it is in, such as `react-dom`, where that can be told. */
  package?: string;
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
  /** `name` is a local variable that tells nothing, such as `n`. */
  temporary?: true;
  /** The field that such a variable is read from or stored in, such as `_snapshot.elements`. */
  field?: string;
  /** A hot update has since replaced the code of its first frame, or of a frame that called it. */
  replaced?: "site" | "caller";
}

/** A few lines around a position. A long line is cut, with `…` at the cut. */
export interface Excerpt {
  /** The number of `lines[0]`. */
  firstLine: number;
  lines: string[];
  /** The number of the position's line, and its column in that line as cut. */
  line: number;
  column: number;
}

/** A script as served, for rules that read code. Offsets count characters of `text`. */
export interface ServedCode {
  text: string;
  /** Where the place that was asked for is. */
  offset: number;
  /** The innermost function around it, from its parameters to its end; the whole script if there is none. */
  start: number;
  end: number;
  /** Where the variable that `name` means at `offset` is declared. */
  declarationOf(name: string, offset: number): number | null;
  /** Named after the innermost function or class around the offset that has a name. */
  frameAt(offset: number): Frame;
}

/** A source map that a script links to, and that could not be used. */
export interface MapProblem {
  script: string;
  /** Completes "The source map of app.js …". */
  reason: string;
}

/** `create` reads `const NAME = new Map()`; `add` reads `NAME.set(…)`, `NAME.push(…)` or `NAME[key] = …`. */
export type Naming = "create" | "add";

/** Places are as served. Nothing rejects: without a source or a map, positions and names stay as served. */
/** Tells a variable's scope from the others around a function, since minifiers use the same names in all of them. */
export interface ScopeHint {
  /** Some of its other variables. */
  siblings: readonly string[];
  /** How many scopes nearer to the function have all those names too. */
  lookalikes: number;
}

export interface TraceResolver {
  /** Results are cached. */
  resolve(stack: string, naming: Naming): Promise<Trace>;
  /** The function or class that V8 places here, under the source's name for it, or else under `runtimeName`. */
  definitionAt(place: Place, runtimeName: string): Promise<Frame>;
  /** The declaration of a variable that the function at `seenFrom` can see, under the source's name for it. */
  variable(
    name: string,
    seenFrom: Place,
    scope?: ScopeHint,
  ): Promise<{ name: string; position: Position | null }>;
  /** From the original source where the position has one. */
  excerpt(position: Position): Promise<Excerpt | null>;
  codeAt(place: Place): Promise<ServedCode | null>;
  /** Loads no source map. */
  servedText(url: string): Promise<string | null>;
  /** The `sourceURL` of each module that a webpack bundle evaluates. */
  evaluatedIn(url: string): Promise<string[]>;
  /** Of the scripts that were read so far. */
  mapProblems(): MapProblem[];
  /** Tells it of a script that the page has just run, which may be a hot update. */
  noteScript(url: string): Promise<void>;
  /** Rises when a stack may resolve to something else: after a hot update, or when a script arrives late. */
  readonly revision: number;
}

/**
 * `ran`: a script or document as the page ran it, or evaluated code by its `sourceURL`.
 * `fetched`: what the server has now, such as a source map. Its URL may be relative to the page.
 */
export type TextCopy = "ran" | "fetched";

/** Answers with null where the text cannot or must not be had. */
export type LoadText = (url: string, copy?: TextCopy) => Promise<string | null>;

/** How a browser gives a frame's sources. */
export interface SourceAccess {
  /** Loads with the rights of this frame, never the extension's. */
  loadText: LoadText;
  /** Tells of the scripts that have run and of each that runs from now on, until the function it returns is called. */
  watchScripts(listener: (url: string) => void): () => void;
}

export function withoutQuery(url: string): string {
  return url.replace(/[?#].*$/s, "");
}

/** The last part of a URL's path. */
export function fileOf(url: string): string {
  const path = withoutQuery(url);
  return path.slice(path.lastIndexOf("/") + 1) || "(index)";
}

export function placeKey({ url, line, column }: Place): string {
  return `${url}:${line}:${column}`;
}

/** `data.js:12`, by the original source where there is one. Finding ids are made of it, so it must not change. */
export function fileAndLine(position: Position): string {
  const { url, line } = position.original ?? position;
  return `${fileOf(url)}:${line}`;
}

/** Before a name that many files of one application have. A router's `[id]` or `(group)` tells no more than that name. */
const TELLING_FOLDERS =
  /(?<=[^/]\/)[^/\s]+\/(?:[[(][^/\s]*\/){0,2}(?=\+?(?:index|page|layout)\.(?:[cm]?[jt]sx?|vue|svelte)$)/;

/** A package's `dist` tells no more either. */
const TELLING_PACKAGE_FOLDERS =
  /(?<=[^/]\/)[^/\s]+\/(?:(?:dist|build|lib|src|es|esm|cjs)\/){0,2}(?=index\.[cm]?[jt]sx?$)/;

/** `users/` for `/app/users/page.tsx`; empty where the file's name tells enough. */
export function tellingFolders(url: string, pattern = TELLING_FOLDERS): string {
  return pattern.exec(withoutQuery(url))?.[0] ?? "";
}

/** `index` or `+page`: what a compiler calls the component in such a file, which tells nothing without its folder. */
export function commonFileName(position: Position | null | undefined): string | undefined {
  const file = fileOf((position?.original ?? position)?.url ?? "");
  return /^(index|\+page|\+layout)\.(?:vue|svelte)$/.exec(file)?.[1];
}

/**
 * `data.js:12`, or `users/page.tsx:12`. Without a source map it has the column too, since a whole script may be
 * one line.
 */
export function shortPosition(position: Position): string {
  const { original, column, generated } = position;
  if (!original) return `${fileAndLine(position)}:${column}${generated ? " [generated]" : ""}`;
  const pattern = position.package ? TELLING_PACKAGE_FOLDERS : TELLING_FOLDERS;
  return tellingFolders(original.url, pattern) + fileAndLine(position);
}

export function describeMapProblem({ script, reason }: MapProblem): string {
  return `The source map of ${fileOf(script)} ${reason}, so its positions and names are as served.`;
}

export function positionOf(frame: Frame | undefined): Position | null {
  if (!frame) return null;
  const { functionName, library, ...position } = frame;
  return position;
}

/** In the source, where a map tells. */
export function isInSameFile(one: Position, other: Position): boolean {
  return (one.original ?? one).url === (other.original ?? other).url;
}
