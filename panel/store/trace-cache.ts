import { signal } from "@preact/signals";
import type { StackId } from "../../core/protocol/fields.ts";
import { servedTrace } from "../../core/sources/located-frames.ts";
import type { MapProblem, Naming, Trace, TraceResolver } from "../../core/sources/positions.ts";

export type ResolveTrace = (stack: StackId, naming: Naming) => Promise<Trace>;

const NO_TRACE: Trace = { frames: [], name: null };
/** Thousands of stacks resolve at once when a page opens, and one render shows them all. */
const BATCH_MS = 20;

/** Source-mapped stacks for use while rendering. What reads one runs again when that changes. */
export class TraceCache {
  readonly resolve: ResolveTrace;
  readonly #traces = new Map<string, Trace>();
  readonly #served = new Map<string, Trace>();
  /** Those that have been asked for since the last hot update. */
  #requested = new Set<string>();
  readonly #version = signal(0);
  #isBatching = false;
  #resolver: TraceResolver | null = null;
  #revision = 0;

  constructor(resolve: ResolveTrace) {
    this.resolve = resolve;
  }

  /** Undefined until it is resolved. */
  get(stack: StackId, naming: Naming): Trace | undefined {
    if (stack === null) return NO_TRACE;
    void this.#version.value;
    const key = `${naming} ${stack}`;
    const requested = this.#requested;
    if (!requested.has(key)) {
      requested.add(key);
      this.resolve(stack, naming)
        .catch(() => NO_TRACE)
        .then((trace) => {
          if (requested !== this.#requested) return;
          this.#traces.set(key, trace);
          this.#publish();
        });
    }
    return this.#traces.get(key);
  }

  /** A printed stack's positions as served, to show while its source maps load. */
  served(printed: string): Trace {
    const trace = this.#served.get(printed) ?? servedTrace(printed);
    this.#served.set(printed, trace);
    return trace;
  }

  mapProblems(): MapProblem[] {
    void this.#version.value;
    return this.#resolver?.mapProblems() ?? [];
  }

  /** For a live page. After a hot update each stack is resolved again, and shows as it was until then. */
  follow(resolver: TraceResolver): void {
    this.#resolver = resolver;
    if (resolver.revision === this.#revision) return;
    this.#revision = resolver.revision;
    this.#requested = new Set();
    this.#publish();
  }

  #publish(): void {
    if (this.#isBatching) return;
    this.#isBatching = true;
    setTimeout(() => {
      this.#isBatching = false;
      this.#version.value++;
    }, BATCH_MS);
  }
}
