import type { DirectiveSummary } from "../../core/protocol/directives.ts";
import { type DirectiveEvent, MAX_EVENTS } from "../../core/session/directives-state.ts";
import type { PageState } from "../../core/session/page-state.ts";

/** A stretch of the log's time, in milliseconds. */
export interface Span {
  from: number;
  to: number;
}

/** A document whose events are in the log. Preserve log makes for several. */
export interface LoggedDocument {
  /** The `InspectedPage.key`. */
  key: number;
  url: string;
  /** Its time origin, in the log's time. */
  start: number;
  bindings: Map<number, Binding>;
}

/** The bindings of one directive, through all documents. */
export interface Lane {
  key: string;
  name: string;
  builtIn: boolean;
  /** That of its outermost binding. */
  depth: number;
  bindings: Binding[];
}

/** Its span covers its events, and goes on for as long as it stays loaded. */
export interface Binding extends Span {
  id: number;
  document: LoggedDocument;
  lane: Lane;
  entries: [Entry, ...Entry[]];
  /** From load to unload; null for one that was only ever altered, or unloaded without a load. */
  loaded: Span | null;
  unloaded: boolean;
}

export interface Entry {
  /** Unique in the log, and the same after the next pull. */
  key: number;
  time: number;
  event: DirectiveEvent;
  binding: Binding;
}

export interface DirectiveLog {
  documents: LoggedDocument[];
  /** Outer directives first, then in the order of their first events. */
  lanes: Lane[];
  entries: Entry[];
  /** Events of earlier documents that there was no room for. */
  omitted: number;
}

/** Clocks tick in 0.1 ms or more. Events within one tick are set this far apart, so that their order shows. */
const LEAST_GAP_MS = 0.001;

/** Keys by id. A directive has the same key after a reload, although its id may differ. */
export function directiveKeys(directives: readonly DirectiveSummary[]): Map<number, string> {
  const namesakes = new Map<string, number>();
  return new Map(
    directives.map(({ id, framework, name }) => {
      const title = `${framework} ${name}`;
      const earlier = namesakes.get(title) ?? 0;
      namesakes.set(title, earlier + 1);
      return [id, `${earlier} ${title}`];
    }),
  );
}

class LogBuilder {
  readonly documents: LoggedDocument[] = [];
  readonly lanes = new Map<string, Lane>();
  readonly entries: Entry[] = [];
  #time = Number.NEGATIVE_INFINITY;

  /** `end` is when it was last seen, which its loaded bindings last until. */
  addDocument(
    document: LoggedDocument,
    state: PageState,
    events: readonly DirectiveEvent[],
    end: number,
  ): void {
    const { directives } = state.directives;
    const keys = directiveKeys(directives);
    const summaries = new Map(directives.map((directive) => [directive.id, directive]));
    const opening = Math.max(this.#time, document.start + (events[0]?.at ?? 0));
    this.documents.push(document);
    for (const event of events) {
      const time = Math.max(document.start + event.at, this.#time + LEAST_GAP_MS);
      const known = document.bindings.get(event.binding);
      const lane =
        known?.lane ?? this.#lane(keys.get(event.directive), summaries.get(event.directive), event);
      const binding = known ?? this.#open(document, lane, event.binding, time);
      const entry = { key: document.key * 2 ** 32 + event.number, time, event, binding };
      binding.entries.push(entry);
      this.entries.push(entry);
      this.#time = time;
      lane.depth = Math.min(lane.depth, event.depth);
      advance(binding, entry, opening, end);
    }
  }

  #lane(key = "", summary: DirectiveSummary | undefined, { depth }: DirectiveEvent): Lane {
    const { name = "(unlisted)", builtIn = false } = summary ?? {};
    const lane = this.lanes.get(key) ?? { key, name, builtIn, depth, bindings: [] };
    this.lanes.set(key, lane);
    return lane;
  }

  #open(document: LoggedDocument, lane: Lane, id: number, time: number): Binding {
    const entries = [] as unknown as Binding["entries"];
    const binding = { id, document, lane, entries, from: time, to: time, loaded: null, unloaded: false };
    document.bindings.set(id, binding);
    lane.bindings.push(binding);
    return binding;
  }
}

function advance(binding: Binding, { event, time }: Entry, opening: number, end: number): void {
  if (event.phase === "load") binding.loaded ??= { from: time, to: Math.max(time, end) };
  if (event.phase === "unload") {
    // Where the load was dropped or cleared, the bar starts with the log.
    if (!event.unbalanced) binding.loaded = { from: binding.loaded?.from ?? opening, to: time };
    binding.unloaded = true;
  }
  binding.from = Math.min(binding.from, binding.loaded?.from ?? time);
  binding.to = Math.max(time, binding.loaded?.to ?? time);
}

/** Puts the newest events of some pages, oldest page first, on one clock: that of the first. */
export function buildLog(pages: readonly { key: number; state: PageState }[]): DirectiveLog {
  const builder = new LogBuilder();
  const origin = pages[0]?.state.page.timeOrigin ?? 0;
  const total = pages.reduce((sum, { state }) => sum + state.directives.events.length, 0);
  let surplus = Math.max(0, total - MAX_EVENTS);
  for (const [index, { key, state }] of pages.entries()) {
    const { url, timeOrigin, now } = state.page;
    const start = timeOrigin - origin;
    const end = index === pages.length - 1 ? Number.POSITIVE_INFINITY : start + now;
    const events = state.directives.events.slice(surplus);
    surplus -= state.directives.events.length - events.length;
    builder.addDocument({ key, url, start, bindings: new Map() }, state, events, end);
  }
  const { documents, entries } = builder;
  const lanes = [...builder.lanes.values()].sort((a, b) => a.depth - b.depth);
  return { documents, lanes, entries, omitted: total - entries.length };
}

const MAX_RELATIVES = 20;

/** A binding with those on its ancestor elements, and the first few on its descendants. */
export function familyOf(binding: Binding): Binding[] {
  const { bindings } = binding.document;
  const parentOf = ({ entries }: Binding): Binding | undefined => bindings.get(entries[0].event.parent ?? -1);
  const descendants = new Set([binding]);
  for (const other of bindings.values()) {
    const parent = parentOf(other);
    if (parent && descendants.has(parent) && descendants.add(other).size > MAX_RELATIVES) break;
  }
  const ancestors: Binding[] = [];
  for (let up = parentOf(binding); up && ancestors.length < MAX_RELATIVES; up = parentOf(up))
    ancestors.unshift(up);
  return [...new Set([...ancestors, ...descendants])];
}
