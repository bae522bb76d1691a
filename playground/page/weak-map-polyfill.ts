import { ParallelArrayMap } from "../specimens/parallel-arrays.ts";

/** Under legacy mode the playground does what an old site does. */
export const isPolyfilled = typeof WeakMap === "undefined";

/** With methods on a prototype, as polyfills have them, Keyhole can watch it without a hunt. */
class WeakMapPolyfill {
  readonly #entries = ParallelArrayMap();

  get(key: object): unknown {
    return this.#entries.get(key);
  }

  has(key: object): boolean {
    return this.#entries.has(key);
  }

  set(key: object, value: unknown): this {
    this.#entries.set(key, value);
    return this;
  }

  delete(key: object): boolean {
    return this.#entries.delete(key);
  }
}

if (isPolyfilled) Object.assign(window, { WeakMap: WeakMapPolyfill });
