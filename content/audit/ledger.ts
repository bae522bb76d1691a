import type { Implementation } from "./implementation.ts";
import type { Work } from "./slices.ts";

/**
 * A weak way back to a key or a store. A central cache files an entry under ids that it wrote on them, so
 * once they are collected, a blank one with the same ids can still delete it.
 */
export class Trail {
  readonly #ref: WeakRef<object> | undefined;
  readonly #ids: [name: PropertyKey, id: unknown][];

  constructor(ref: WeakRef<object> | undefined, ids: [name: PropertyKey, id: unknown][]) {
    this.#ref = ref;
    this.#ids = ids;
  }

  static to(object: object): Trail {
    const properties = Reflect.ownKeys(object).map((name): [PropertyKey, unknown] => [
      name,
      Reflect.getOwnPropertyDescriptor(object, name)?.value,
    ]);
    return new Trail(
      new WeakRef(object),
      properties.filter(([, value]) => value !== undefined && Object(value) !== value),
    );
  }

  follow(makeBlank: () => object): object {
    const original = this.#ref?.deref();
    if (original) return original;
    const standIn = makeBlank();
    for (const [name, value] of this.#ids)
      Reflect.defineProperty(standIn, name, { value, configurable: true, writable: true });
    return standIn;
  }
}

/** A store and its keys. Each is held, unless a Trail stands in its place. */
export interface Batch {
  store: object;
  keys: object[];
}

/** Every entry that an experiment has added, so that it can delete them all. */
export class Ledger {
  readonly #implementation: Implementation;
  readonly #batches: Batch[] = [];

  constructor(implementation: Implementation) {
    this.#implementation = implementation;
  }

  /** A fresh store. List each key that goes into it. */
  open(): Batch {
    const batch = { store: this.#implementation.makeStore(), keys: [] };
    this.#batches.push(batch);
    return batch;
  }

  /** Can be broken off and begun again. */
  *deleteAll(): Work<null> {
    const { makeStore, makeKey, remove } = this.#implementation;
    for (let batch = this.#batches[0]; batch; batch = this.#batches[0]) {
      // Newest first: taking the oldest out of an array moves all the others.
      for (let key = batch.keys.pop(); key; key = batch.keys.pop()) {
        try {
          if (batch.store instanceof Trail) batch.store = batch.store.follow(makeStore);
          remove(batch.store, key instanceof Trail ? key.follow(makeKey) : key);
        } catch {
          // One entry that will not go must not keep the rest.
        }
        yield 0;
      }
      this.#batches.shift();
    }
    return null;
  }
}
