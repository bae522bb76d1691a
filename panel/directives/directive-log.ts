import type { DirectiveSummary } from "../../core/protocol/directives.ts";
import type { DirectiveEvent } from "../../core/session/directives-state.ts";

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
  /** By the id of a parent that has no event yet, since a component loads after its children. */
  orphans: Map<number, Binding[]>;
}

/** The bindings of one directive, through all documents. */
export interface Lane {
  key: string;
  name: string;
  builtIn: boolean;
  /** It is a component from a dependency. */
  isLibrary: boolean;
  /** That of its outermost binding. */
  depth: number;
  bindings: Binding[];
  /** How many events it has had, which tells whether it changed. */
  events: number;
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
  /** The binding on the nearest ancestor element, and the first few that have this one as theirs. */
  parent: Binding | null;
  children: Binding[] | null;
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
}

export const MAX_RELATIVES = 20;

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

/** How many ancestors it has, less a library's components, of which there can be dozens. */
export function ownDepth({ binding, event }: Entry): number {
  let { depth } = event;
  // The bound is for a page that forges a ring of parents.
  for (let up = binding.parent, left = Math.min(depth, 500); up && left-- > 0; up = up.parent) {
    if (up.lane.isLibrary) depth--;
  }
  return depth;
}

/** A binding with those on its ancestor elements, and the first few on its descendants. */
export function familyOf(binding: Binding): Binding[] {
  const descendants = [binding];
  for (const { children } of descendants) {
    descendants.push(...(children ?? []).slice(0, MAX_RELATIVES + 1 - descendants.length));
  }
  const ancestors: Binding[] = [];
  for (let up = binding.parent; up && ancestors.length < MAX_RELATIVES; up = up.parent) ancestors.unshift(up);
  return [...ancestors, ...descendants];
}
