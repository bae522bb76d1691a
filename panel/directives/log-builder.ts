import type { DirectiveSummary } from "../../core/protocol/directives.ts";
import { type DirectiveEvent, MAX_EVENTS } from "../../core/session/directives-state.ts";
import type { PageState } from "../../core/session/page-state.ts";
import {
  type Binding,
  type DirectiveLog,
  directiveKeys,
  type Entry,
  type Lane,
  type LoggedDocument,
  MAX_RELATIVES,
} from "./directive-log.ts";

interface LoggedPage {
  key: number;
  state: PageState;
}

/** Clocks tick in 0.1 ms or more. Events within one tick are set this far apart, so that their order shows. */
const LEAST_GAP_MS = 0.001;
/** Letting go of old events means building the log again, so that waits until it is this long. */
const LONGEST_LOG = MAX_EVENTS * 1.1;

function adopt(parent: Binding, child: Binding): void {
  child.parent = parent;
  parent.children ??= [];
  if (parent.children.length < MAX_RELATIVES) parent.children.push(child);
}

function link({ bindings, orphans }: LoggedDocument, binding: Binding, parentId: number | null): void {
  const parent = parentId === null ? undefined : bindings.get(parentId);
  if (parent) adopt(parent, binding);
  else if (parentId !== null && parentId < binding.id && !orphans.get(parentId)?.push(binding))
    orphans.set(parentId, [binding]);
  for (const child of orphans.get(binding.id) ?? []) adopt(binding, child);
  orphans.delete(binding.id);
}

function openBinding(document: LoggedDocument, lane: Lane, event: DirectiveEvent, time: number): Binding {
  const binding: Binding = {
    id: event.binding,
    document,
    lane,
    entries: [] as unknown as Binding["entries"],
    from: time,
    to: time,
    loaded: null,
    unloaded: false,
    parent: null,
    children: null,
  };
  link(document, binding, event.parent);
  document.bindings.set(binding.id, binding);
  lane.bindings.push(binding);
  return binding;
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

/** Puts the events of some pages on one clock, that of the first, and sorts them into bindings and lanes. */
export class LogBuilder {
  #documents: LoggedDocument[] = [];
  #lanes = new Map<string, Lane>();
  #entries: Entry[] = [];
  /** The time of the newest document's first event. */
  #opening: number | undefined;
  #lastNumber = -1;

  /** Takes the same pages each time, oldest first, of which only the last may have gained events. */
  update(pages: readonly LoggedPage[]): DirectiveLog {
    const state = pages.at(-1)?.state;
    const document = this.#documents.at(-1);
    const events = state?.directives.events ?? [];
    const fresh = events.slice(events.findLastIndex(({ number }) => number <= this.#lastNumber) + 1);
    if (state && document && this.#entries.length + fresh.length <= LONGEST_LOG) {
      this.#append(document, state, fresh, Number.POSITIVE_INFINITY);
    } else this.#rebuild(pages);
    this.#lastNumber = events.at(-1)?.number ?? -1;
    const lanes = [...this.#lanes.values()].sort((a, b) => a.depth - b.depth);
    return { documents: this.#documents, lanes, entries: this.#entries };
  }

  /** The closures that hooks keep from the first render have the first log, and would keep all that it gained. */
  #empty(): void {
    for (const { bindings, orphans } of this.#documents) for (const each of [bindings, orphans]) each.clear();
    for (const lane of this.#lanes.values()) lane.bindings = [];
    this.#entries.length = 0;
  }

  #rebuild(pages: readonly LoggedPage[]): void {
    this.#empty();
    this.#documents = [];
    this.#lanes = new Map();
    this.#entries = [];
    const origin = pages[0]?.state.page.timeOrigin ?? 0;
    const total = pages.reduce((sum, { state }) => sum + state.directives.events.length, 0);
    let surplus = Math.max(0, total - MAX_EVENTS);
    for (const [index, { key, state }] of pages.entries()) {
      const { url, timeOrigin, now } = state.page;
      const document = { key, url, start: timeOrigin - origin, bindings: new Map(), orphans: new Map() };
      const end = index === pages.length - 1 ? Number.POSITIVE_INFINITY : document.start + now;
      const events = state.directives.events.slice(surplus);
      surplus -= state.directives.events.length - events.length;
      this.#documents.push(document);
      this.#opening = undefined;
      this.#append(document, state, events, end);
    }
  }

  /** `end` is when the document was last seen, which its loaded bindings last until. */
  #append(document: LoggedDocument, state: PageState, events: readonly DirectiveEvent[], end: number): void {
    const { directives } = state.directives;
    const keys = directiveKeys(directives);
    const summaries = new Map(directives.map((directive) => [directive.id, directive]));
    let time = this.#entries.at(-1)?.time ?? Number.NEGATIVE_INFINITY;
    for (const event of events) {
      time = Math.max(document.start + event.at, time + LEAST_GAP_MS);
      this.#opening ??= time;
      const known = document.bindings.get(event.binding);
      const lane = known?.lane ?? this.#lane(keys.get(event.directive) ?? "", summaries.get(event.directive));
      const binding = known ?? openBinding(document, lane, event, time);
      const entry = { key: document.key * 2 ** 32 + event.number, time, event, binding };
      // Pushing onto an empty array would reserve room for 17.
      if (known) binding.entries.push(entry);
      else binding.entries = [entry];
      this.#entries.push(entry);
      lane.events++;
      lane.depth = Math.min(lane.depth, event.depth);
      advance(binding, entry, this.#opening, end);
    }
  }

  #lane(key: string, summary: DirectiveSummary | undefined): Lane {
    const known = this.#lanes.get(key);
    if (known) return known;
    const { name = "(unlisted)", builtIn = false, library } = summary ?? {};
    const isLibrary = library !== undefined;
    const lane = { key, name, builtIn, isLibrary, depth: Number.POSITIVE_INFINITY, bindings: [], events: 0 };
    this.#lanes.set(key, lane);
    return lane;
  }
}
