import { requireObject } from "./weak-map-like.ts";

/** A map with any keys and weakly held values: an entry goes when its value dies. */
export class WeakerMap<K, V extends object> {
  readonly #refs = new Map<K, WeakRef<V>>();
  /** The key is boxed because a registry refuses to hold the very object that it watches. */
  readonly #finalizer = new FinalizationRegistry<{ key: K }>(({ key }) => void this.get(key));

  constructor(entries?: Iterable<readonly [K, V]> | null) {
    for (const [key, value] of entries ?? []) this.set(key, value);
  }

  /** Exact, so it looks at every entry. */
  get size(): number {
    return [...this.keys()].length;
  }

  /** Drops the entry if its value has died. */
  get(key: K): V | undefined {
    const value = this.#refs.get(key)?.deref();
    if (value === undefined) this.#drop(key);
    return value;
  }

  has(key: K): boolean {
    return this.get(key) !== undefined;
  }

  set(key: K, value: V): this {
    requireObject(value, "A value");
    if (this.has(key)) this.#unwatch(key);
    const ref = new WeakRef(value);
    this.#refs.set(key, ref);
    this.#finalizer.register(value, { key }, ref);
    return this;
  }

  delete(key: K): boolean {
    return this.has(key) && this.#drop(key);
  }

  clear(): void {
    for (const key of this.#refs.keys()) this.#drop(key);
  }

  forEach(visit: (value: V, key: K, map: this) => void, thisArgument?: unknown): void {
    for (const [key, value] of this) visit.call(thisArgument, value, key, this);
  }

  *entries(): IterableIterator<[K, V]> {
    for (const key of this.#refs.keys()) {
      const value = this.get(key);
      if (value !== undefined) yield [key, value];
    }
  }

  *keys(): IterableIterator<K> {
    for (const [key] of this) yield key;
  }

  *values(): IterableIterator<V> {
    for (const [, value] of this) yield value;
  }

  [Symbol.iterator](): IterableIterator<[K, V]> {
    return this.entries();
  }

  #unwatch(key: K): void {
    const ref = this.#refs.get(key);
    if (ref) this.#finalizer.unregister(ref);
  }

  #drop(key: K): boolean {
    this.#unwatch(key);
    return this.#refs.delete(key);
  }
}
