import type { Component, KeptComponent } from "../findings/finding.ts";
import type { DirectiveSummary, Fault } from "../protocol/directives.ts";
import type { StackId } from "../protocol/fields.ts";
import type { ProbeClient } from "../protocol/probe-client.ts";
import type { Suspicion } from "../rules/rule.ts";
import { isLibrary } from "../sources/libraries.ts";
import {
  type Frame,
  isInSameFile,
  type Naming,
  positionOf,
  shortPosition,
  type Trace,
  type TraceResolver,
} from "../sources/positions.ts";
import { atStartOfFile, componentName, isInSingleFile, singleFileComponent } from "./directives-names.ts";
import { contains, FunctionFinder, parsePrint, type Span } from "./directives-prints.ts";
import type { PageState } from "./page-state.ts";

/** What `Components` needs of its session. */
interface Followed {
  readonly client: ProbeClient;
  readonly state: PageState | null;
  trace(stack: StackId, naming: Naming): Promise<Trace>;
  printed(stack: StackId): Promise<string>;
}

/** What the page's scripts and their maps say of a component. */
interface Definition {
  name: string;
  frame: Frame | undefined;
  isReplaced: boolean;
}

/** A finding must not go by a minified name first, and by the source's later. */
export function hasComponentFaults(state: PageState | null): boolean {
  return !!state?.directives.directives.some(
    ({ isComponent, faults }) => isComponent && faults.some(({ count }) => count > 0),
  );
}

/** Gives components the names and places that their source has, and finds the one behind a leak. */
export class Components {
  readonly #session: Followed;
  readonly #resolver: TraceResolver;
  readonly #finder: FunctionFinder;
  /** By id, as the probe gave them. */
  readonly #unnamed = new Map<number, DirectiveSummary>();
  #defining = new Map<number, Promise<Definition>>();
  readonly #definitions = new Map<number, Definition>();
  readonly #effects = new Map<StackId, Frame | undefined>();
  #listing: { state: PageState; done: Promise<void> } | undefined;

  constructor(session: Followed, resolver: TraceResolver) {
    this.#session = session;
    this.#resolver = resolver;
    this.#finder = new FunctionFinder(resolver);
  }

  /** Resolves an entry of the stack table that is a function's print. Undefined for any other. */
  async trace(printed: string): Promise<Trace | undefined> {
    const print = parsePrint(printed);
    if (!print) return undefined;
    const spans = await this.#spansOf(printed);
    const frames = await Promise.all(spans.map((span) => this.#frameOf(span, print.name)));
    // Among twins, a guess is harmless only within libraries, or between versions of one file.
    const [first] = frames;
    const isTwin = (frame: Frame): boolean => (first?.library ? frame.library : frame.url !== first?.url);
    return { frames: first && frames.slice(1).every(isTwin) ? [first] : [], name: null };
  }

  /** A Svelte component is placed by a frame of its function, which the compiler may have written. */
  inSource(stack: StackId, trace: Trace): Trace {
    const [frame] = trace.frames;
    const isCompilers = frame?.generated && isInSingleFile(frame);
    return isCompilers && this.#components().some((summary) => summary.stack === stack)
      ? { ...trace, frames: [{ ...atStartOfFile(frame), library: isLibrary(frame) }] }
      : trace;
  }

  /** Reads the sources of every component so far, for `named`. */
  async read(): Promise<void> {
    for (const { id, faults } of this.#components()) {
      await this.#define(id);
      for (const { effect = null } of faults) {
        if (effect !== null)
          this.#effects.set(effect, (await this.#session.trace(effect, "create")).frames[0]);
      }
    }
  }

  /** The state with what has been read so far. It is the same object where that adds nothing. */
  named(state: PageState): PageState {
    const known = state.directives.directives;
    const directives = known.map((summary) => this.#named(summary));
    const isSame = directives.every((summary, index) => summary === known[index]);
    return isSame ? state : { ...state, directives: { ...state.directives, directives } };
  }

  /**
   * The user's component whose code has one of the frames, else the nearest of the user's around `owner`, else a
   * library's.
   */
  async behind(frames: readonly Frame[], owner: StackId = null): Promise<Component | undefined> {
    const owners = (await this.#session.printed(owner)).split(" ").filter(Boolean).map(Number);
    let fromLibrary: Component | undefined;
    for (const id of [...(await this.#containing(frames)), ...owners]) {
      const component = await this.#component(id);
      if (component && !this.#definitions.get(id)?.frame?.library) return component;
      fromLibrary ??= component;
    }
    return frames.map(singleFileComponent).find(Boolean) ?? fromLibrary;
  }

  /** The suspicion with the component behind it. */
  async attributed(suspicion: Suspicion): Promise<Suspicion> {
    const { subject, grownStack, createdStack, owner, details } = suspicion;
    const traces = await Promise.all([
      this.#session.trace(grownStack, "add"),
      this.#session.trace(createdStack, "create"),
    ]);
    const frames = traces.flatMap((trace) => trace.frames);
    const component = await (subject.directive === undefined
      ? this.behind(frames, owner)
      : this.#component(subject.directive));
    return component ? { ...suspicion, details: { ...details, component } } : suspicion;
  }

  /** Counts unmounted instances by component: the user's first, then the most. */
  async kept(unmounted: readonly { directive: number; binding: number }[]): Promise<KeptComponent[]> {
    const kept: (KeptComponent & { isOwn: boolean })[] = [];
    for (const id of new Set(unmounted.map(({ directive }) => directive))) {
      const component = await this.#component(id);
      const bindings = unmounted.filter(({ directive }) => directive === id).map(({ binding }) => binding);
      const isOwn = !this.#definitions.get(id)?.frame?.library;
      if (component) kept.push({ ...component, count: new Set(bindings).size, isOwn });
    }
    return kept
      .sort((a, b) => Number(b.isOwn) - Number(a.isOwn) || b.count - a.count)
      .map(({ isOwn, ...component }) => component);
  }

  #components(): DirectiveSummary[] {
    for (const summary of this.#session.state?.directives.directives ?? []) {
      if (summary.isComponent && !this.#unnamed.has(summary.id)) this.#unnamed.set(summary.id, summary);
    }
    return this.#session.state?.directives.directives.filter(({ isComponent }) => isComponent) ?? [];
  }

  /** Asks once for each state. */
  #listScripts(): Promise<void> | undefined {
    const { state, client } = this.#session;
    if (!state || this.#listing?.state.page === state.page) return this.#listing?.done;
    const take = async (urls: string[]): Promise<void> => {
      const { updates } = this.#finder;
      if (!this.#finder.setScripts(state.page.url, urls)) return;
      await Promise.all(urls.map((url) => this.#resolver.noteScript(url)));
      // A new script may hold what was not found, and a hot update may move the rest.
      const isSettled = (id: number): boolean =>
        updates === this.#finder.updates && this.#definitions.get(id)?.frame !== undefined;
      this.#defining = new Map([...this.#defining].filter(([id]) => isSettled(id)));
    };
    this.#listing = { state, done: client.call("scripts", {}).then(take, () => undefined) };
    return this.#listing.done;
  }

  async #spansOf(printed: string): Promise<Span[]> {
    const print = parsePrint(printed);
    if (!print) return [];
    await this.#listScripts();
    return this.#finder.find(print);
  }

  /** A compiler writes the head of a single-file component's function, so only its body tells which file it is. */
  async #frameOf({ start, inside }: Span, name: string): Promise<Frame> {
    const head = await this.#resolver.definitionAt(start, name);
    for (const place of inside) {
      const frame = await this.#resolver.definitionAt(place, name);
      if (!frame.original) continue;
      if (isInSingleFile(frame)) return atStartOfFile(frame);
      if (frame.original.url === head.original?.url && name !== "setup") break;
    }
    return head;
  }

  /** The ids of the components whose code has a frame, in the order of the frames, and innermost first. */
  async #containing(frames: readonly Frame[]): Promise<number[]> {
    if (frames.length === 0) return [];
    const spans: (Span & { id: number })[] = [];
    for (const { id, stack } of this.#components()) {
      const [span, twin] = await this.#spansOf(await this.#session.printed(stack));
      if (span && !twin) spans.push({ ...span, id });
    }
    spans.sort((a, b) => b.start.line - a.start.line || b.start.column - a.start.column);
    return frames.flatMap((frame) => spans.filter((span) => contains(span, frame)).map(({ id }) => id));
  }

  async #component(id: number): Promise<Component | undefined> {
    const framework = this.#components().find((summary) => summary.id === id)?.framework;
    if (!framework) return undefined;
    const { name, frame } = await this.#define(id);
    return { name, framework, definedAt: positionOf(frame) };
  }

  async #define(id: number): Promise<Definition> {
    await this.#listScripts();
    const defining =
      this.#defining.get(id) ?? this.#readDefinition(this.#unnamed.get(id) as DirectiveSummary);
    this.#defining.set(id, defining);
    return defining;
  }

  async #readDefinition(summary: DirectiveSummary): Promise<Definition> {
    const print = parsePrint(await this.#session.printed(summary.stack));
    const { frames, replaced } = await this.#session.trace(summary.stack, "create");
    const earlier = this.#definitions.get(summary.id);
    const frame = frames[0] ?? earlier?.frame;
    // Its text was there, or may have been, and a hot update has taken it away.
    const isGone = !!print && !frames[0] && this.#finder.updates > 0 && (!earlier || !!earlier.frame);
    const definition = {
      name: await componentName(summary, print?.name ?? "", frame, this.#resolver),
      frame,
      isReplaced: isGone || !!replaced,
    };
    this.#definitions.set(summary.id, definition);
    return definition;
  }

  #placed(fault: Fault, component: Frame | undefined): Fault {
    const effect = this.#effects.get(fault.effect ?? null);
    if (!effect || fault.effectAt) return fault;
    const { line } = effect.original ?? effect;
    const isBeside = component && isInSameFile(effect, component) && (effect.original || line > 1);
    return { ...fault, effectAt: isBeside ? `line ${line}` : shortPosition(effect) };
  }

  #named(summary: DirectiveSummary): DirectiveSummary {
    const definition = this.#definitions.get(summary.id);
    if (!definition) return summary;
    const { name, frame, isReplaced } = definition;
    const library = frame?.library ? (frame.package ?? "") : undefined;
    const faults = summary.faults.map((fault) => this.#placed(fault, frame));
    const isSame =
      name === summary.name &&
      library === summary.library &&
      isReplaced === summary.isReplaced &&
      faults.every((fault, index) => fault === summary.faults[index]);
    return isSame ? summary : { ...summary, name, library, isReplaced, faults };
  }
}
