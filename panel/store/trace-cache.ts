import { signal } from "@preact/signals";
import type { StackId } from "../../core/protocol/fields.ts";
import type { Naming, Trace } from "../../core/sources/positions.ts";

export type ResolveTrace = (stack: StackId, naming: Naming) => Promise<Trace>;

const NO_TRACE: Trace = { frames: [], name: null };
/** Thousands of stacks resolve at once when a page opens, and one render shows them all. */
const BATCH_MS = 20;

/** Source-mapped stacks for use while rendering. */
export class TraceCache {
  readonly resolve: ResolveTrace;
  readonly #traces = new Map<string, Trace | undefined>();
  readonly #version = signal(0);
  #isBatching = false;

  constructor(resolve: ResolveTrace) {
    this.resolve = resolve;
  }

  /** Undefined until it is resolved; the component or computed that asked then runs again. */
  get(stack: StackId, naming: Naming): Trace | undefined {
    if (stack === null) return NO_TRACE;
    const key = `${naming} ${stack}`;
    const known = this.#traces.get(key);
    if (known) return known;
    void this.#version.value;
    if (!this.#traces.has(key)) {
      this.#traces.set(key, undefined);
      this.resolve(stack, naming)
        .catch(() => NO_TRACE)
        .then((trace) => this.#publish(key, trace));
    }
    return undefined;
  }

  #publish(key: string, trace: Trace): void {
    this.#traces.set(key, trace);
    if (this.#isBatching) return;
    this.#isBatching = true;
    setTimeout(() => {
      this.#isBatching = false;
      this.#version.value++;
    }, BATCH_MS);
  }
}
