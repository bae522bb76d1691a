/** What the probe and its clients share at run time. It imports nothing, so the probe stays small. */

/** The non-enumerable global through which a page's probe is reached. */
export const PROBE_GLOBAL = "__KEYHOLE__";

/** What `ProbeApi.call` answers until dist/reader.js has run in the page. */
export const NO_READER = "no reader";

/** The `detail` of a FinalizationRegistry cell whose held value is seen to refer to its target. */
export const KEEPS_ITS_TARGET = "keeps its target";

export const NATIVE_KINDS = ["Map", "Set", "WeakMap", "WeakSet"] as const;
export type NativeKind = (typeof NATIVE_KINDS)[number];

/** Every bound on what the probe keeps. A cap that was reached is named in `PageInfo.capsReached`. */
export const CAPS = {
  collections: 12_000,
  sites: 2_000,
  stackCharacters: 1_000_000,
  weakKeys: 10_000,
  entryOrigins: 6_000,
  scannedEntries: 20_000,
  resources: 4_000,
  resourceSites: 500,
  directives: 1_000,
  bindings: 10_000,
  directiveEvents: 20_000,
  holdings: 60,
  faults: 30,
  shims: 200,
  searchedObjects: 2_000,
  searchedElements: 5_000,
} as const;
export type CapName = keyof typeof CAPS;

/** A hunt may store so many times `stackCharacters`, since its stacks are deep. */
export const HUNT_STACK_ROOM = 4;
/** What an entry of the stack table takes beside its text. */
export const CHARACTERS_PER_STACK_ENTRY = 40;
export const MAX_REPLY_CHARACTERS = 4_000_000;
export const MAX_TEXT_CHARACTERS = 200;
export const MAX_STACK_CHARACTERS = 16_000;
export const MAX_PAGE_ROWS = 200;

export interface ProbeApi {
  /** Takes `{method, params}` as JSON; answers `{page, result}` or `{page, error}` as JSON. Never throws. */
  call(request: string): string;
  /** Runs the reader, if it is of the probe's own build. */
  link(build: string, reader: (require: () => object) => void): void;
  /** The living object behind a `Preview.handle`, for `inspect()` and the debugger. */
  resolve(handle: number): object | undefined;
  /** A handle for an object of the caller's choosing, such as the element selected in Elements. */
  handle(value: object): number;
  /** The id under which a collection is tracked, if it is. */
  idOf(collection: object): number | undefined;
  /** The living collection behind an `InstanceSummary.id`. */
  collection(id: number): object | undefined;
  /** Legacy mode: removes a native constructor from the page, so that its polyfills install. */
  hide(kind: NativeKind): void;
  /** Whether `value` is a Proxy, whose traps a look at it would run. */
  isProxy(value: unknown): boolean;
  /** Whether `value` is one of the probe's own containers, which a deep scan must pass over. */
  owns(value: unknown): boolean;
  /** Runs `work` without recording the collections it makes. */
  unobserved<T>(work: () => T): T;
  /** The page's `fetch` from before it could wrap it, so that no wrapper sees a source map load. */
  readonly fetch: typeof fetch;
  /** An object URL that neither the page's wrappers nor the probe's see. */
  objectUrl(blob: Blob): { url: string; revoke(): void };
  /** A `Toolkit`: native containers and safe previews, for scripts that are evaluated in the page later. */
  readonly toolkit: object;
  /** The functions around the probe and its reader, by which a deep scan tells their code from the page's. */
  readonly script: object;
  readerScript(): object | undefined;
}
