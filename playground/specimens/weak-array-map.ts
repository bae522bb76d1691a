import { requireObject } from "./weak-map-like.ts";

interface Branch<V> {
  entry?: { value: V };
  next?: WeakMap<object, Branch<V>>;
}

/** Keyed by an array's items, so equal arrays hit. A tree of WeakMaps: an entry goes when any of its items does. */
export class WeakArrayMap<V> {
  readonly #root: Branch<V> = {};

  get(items: readonly object[]): V | undefined {
    return this.#entryOf(items)?.value;
  }

  has(items: readonly object[]): boolean {
    return this.#entryOf(items) !== undefined;
  }

  set(items: readonly object[], value: V): this {
    if (!Array.isArray(items)) throw new TypeError("A key must be an array.");
    for (const item of items) requireObject(item, "Each item");
    let branch = this.#root;
    for (const item of items) {
      branch.next ??= new WeakMap();
      const next = branch.next.get(item) ?? {};
      branch.next.set(item, next);
      branch = next;
    }
    branch.entry = { value };
    return this;
  }

  #entryOf(items: readonly object[]): { value: V } | undefined {
    if (!Array.isArray(items)) return undefined;
    let branch: Branch<V> | undefined = this.#root;
    for (const item of items) branch = branch?.next?.get(item);
    return branch?.entry;
  }
}
