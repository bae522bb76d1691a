import { SafeSet, SafeWeakMap } from "./containers.ts";
import { deref, NativeWeakRef } from "./intrinsics.ts";

export interface Slot<K extends WeakKey, V> {
  readonly ref: WeakRef<K>;
  value: V;
}

/**
 * A weak map that can be listed, in insertion order. Values are held strongly until their dead key is
 * noticed, so a value must not refer to its key.
 */
export class EnumerableWeakMap<K extends WeakKey, V> {
  #byKey = new SafeWeakMap<K, Slot<K, V>>();
  readonly #slots = new SafeSet<Slot<K, V>>();

  /** Counts keys that have died unnoticed too; `prune` first for an exact figure. */
  get slotCount(): number {
    return this.#slots.size;
  }

  has(key: K): boolean {
    return this.#byKey.has(key);
  }

  get(key: K): V | undefined {
    return this.#byKey.get(key)?.value;
  }

  set(key: K, value: V): Slot<K, V> {
    const slot = this.#byKey.get(key) ?? { ref: new NativeWeakRef(key), value };
    slot.value = value;
    this.#byKey.set(key, slot);
    this.#slots.add(slot);
    return slot;
  }

  delete(key: K): boolean {
    const slot = this.#byKey.get(key);
    this.#byKey.delete(key);
    return slot !== undefined && this.#slots.delete(slot);
  }

  clear(): void {
    this.#byKey = new SafeWeakMap();
    this.#slots.clear();
  }

  /** For work done in slices: unlike a key, a slot can be kept between them. Open each with `keyOf`. */
  slots(): IterableIterator<Slot<K, V>> {
    return this.#slots.values();
  }

  /** The slot's key; if that has died, the slot is dropped. */
  keyOf(slot: Slot<K, V>): K | undefined {
    const key = deref(slot.ref);
    if (key === undefined) this.#slots.delete(slot);
    return key;
  }

  forEach(visit: (value: V, key: K) => void): void {
    this.#slots.forEach((slot) => {
      const key = this.keyOf(slot);
      if (key !== undefined) visit(slot.value, key);
    });
  }

  prune(): void {
    this.#slots.forEach((slot) => void this.keyOf(slot));
  }
}
