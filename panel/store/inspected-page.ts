import { batch, computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import type { Finding } from "../../core/findings/finding.ts";
import type { PageContext } from "../../core/host.ts";
import type { HuntSummary } from "../../core/report/format.ts";
import type { PageState } from "../../core/session/page-state.ts";
import type { Session } from "../../core/session/session.ts";
import { type ResolveTrace, TraceCache } from "./trace-cache.ts";

/** The way to a document that is still there. */
export interface LivePage {
  readonly session: Session;
  readonly context: PageContext;
}

export interface PageParts {
  /** The `PageContext.id` of the frame or worker that showed it. */
  contextId: string;
  origin: string;
  label: string;
  state: PageState;
  trace: ResolveTrace;
  live: LivePage | null;
}

function isSameLeak(a: Finding, b: Finding): boolean {
  // A shim's maps each have a site, and a central cache has none.
  const key = (["site", "shim", "resource"] as const).find(
    (each) => (a.subject[each] ?? b.subject[each]) !== undefined,
  );
  return a.id === b.id || (key !== undefined && a.subject[key] === b.subject[key]);
}

/** A hunt's finding speaks for what it lists beneath itself too. */
function covers(hunted: Finding, suspect: Finding): boolean {
  const isHeld = hunted.holds.some(({ kind, name }) => kind === suspect.kind && name === suspect.name);
  return isHeld || isSameLeak(hunted, suspect);
}

let pagesMade = 0;

/** One document: live, kept by Preserve log, or read from a report. The object stays; its signals change. */
export class InspectedPage {
  readonly key: number = ++pagesMade;
  readonly contextId: string;
  readonly origin: string;
  readonly label: string;
  /** The page's clock when the panel first saw it. */
  readonly firstSeenAt: number;
  readonly traces: TraceCache;
  /** Null where the page cannot be asked anything: it is gone, or it came from a report. */
  readonly live: Signal<LivePage | null>;
  /** What changes are measured from; null measures from `firstSeenAt`. */
  readonly baseline: Signal<PageState | null> = signal(null);
  /** The state when the user last pressed Clear. */
  readonly cleared: Signal<PageState | null> = signal(null);
  /** How the last hunt went. */
  readonly hunt: Signal<HuntSummary | null> = signal(null);
  readonly #pulled: Signal<PageState>;
  readonly #suspected = signal<readonly Finding[]>([]);
  readonly #confirmed = signal<readonly Finding[]>([]);
  readonly #clearedFindings = signal<readonly Finding[]>([]);
  readonly #viewState = new Map<string, Signal<unknown>>();

  readonly #allEvents = computed(() => this.#pulled.value.directives.events);
  readonly #eventsSinceClear = computed(() => {
    const from = this.cleared.value?.directives.nextEvent ?? 0;
    return this.#allEvents.value.filter(({ number }) => number >= from);
  });

  /** The last pull, less the directive events that were cleared. */
  readonly state: ReadonlySignal<PageState> = computed(() => {
    const state = this.#pulled.value;
    if (!this.cleared.value) return state;
    return { ...state, directives: { ...state.directives, events: this.#eventsSinceClear.value } };
  });

  /** Confirmed findings, then the suspects that they do not cover. A cleared suspect is back once it changes. */
  readonly findings: ReadonlySignal<readonly Finding[]> = computed(() => {
    const confirmed = this.#confirmed.value;
    const cleared = this.#clearedFindings.value;
    const suspected = this.#suspected.value.filter(
      (finding) =>
        !confirmed.some((other) => covers(other, finding)) &&
        !cleared.some(({ id, count }) => id === finding.id && count === finding.count),
    );
    return [...confirmed, ...suspected];
  });

  constructor({ contextId, origin, label, state, trace, live }: PageParts) {
    this.contextId = contextId;
    this.origin = origin;
    this.label = label;
    // A report holds samples from long before its last state.
    const firstSamples = state.collections.sites.map(({ history }) => history[0]?.at ?? state.page.now);
    this.firstSeenAt = firstSamples.reduce((a, b) => Math.min(a, b), state.page.now);
    this.traces = new TraceCache(trace);
    this.live = signal(live);
    this.#pulled = signal(state);
  }

  update(state: PageState): void {
    this.#pulled.value = state;
  }

  setSuspects(findings: readonly Finding[]): void {
    if (findings.length > 0 || this.#suspected.peek().length > 0) this.#suspected.value = findings;
  }

  /** Adds a hunt's verdict. Each finding replaces an earlier one about the same leak. */
  addConfirmed(findings: readonly Finding[]): void {
    const earlier = this.#confirmed.value.filter((old) => !findings.some((fresh) => isSameLeak(old, fresh)));
    this.#confirmed.value = [...findings, ...earlier];
  }

  clear(): void {
    batch(() => {
      this.cleared.value = this.baseline.value = this.#pulled.value;
      this.#clearedFindings.value = this.#suspected.value;
      this.#confirmed.value = [];
      this.hunt.value = null;
    });
  }

  /** Brings back the collections and events that Clear hid. */
  showCleared(): void {
    this.cleared.value = null;
  }

  /** A view's own state for this page, such as its selection, which outlives a visit to another tab. */
  viewState<Value>(key: string, initial: Value): Signal<Value> {
    if (!this.#viewState.has(key)) this.#viewState.set(key, signal(initial));
    return this.#viewState.get(key) as Signal<Value>;
  }
}
