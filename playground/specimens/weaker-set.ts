import { EnumerableWeakMap, type Slot } from "../../content/base/enumerable-weak-map.ts";
import { requireObject } from "./weak-map-like.ts";

/** A weak set that can be listed and cleared, on the structure that Keyhole's probe keeps its own records in. */
export class WeakerSet<T extends object> {
  readonly #members = new EnumerableWeakMap<T, undefined>();
  readonly #finalizer = new FinalizationRegistry<Slot<T, undefined>>(
    (slot) => void this.#members.keyOf(slot),
  );

  constructor(members?: Iterable<T> | null) {
    for (const member of members ?? []) this.add(member);
  }

  /** Exact, so it looks at every member. */
  get size(): number {
    this.#members.prune();
    return this.#members.slotCount;
  }

  has(member: T): boolean {
    return this.#members.has(member);
  }

  add(member: T): this {
    requireObject(member, "A member");
    if (!this.has(member)) this.#finalizer.register(member, this.#members.set(member, undefined), member);
    return this;
  }

  delete(member: T): boolean {
    if (this.has(member)) this.#finalizer.unregister(member);
    return this.#members.delete(member);
  }

  clear(): void {
    for (const member of this) this.delete(member);
  }

  forEach(visit: (member: T, again: T, set: this) => void, thisArgument?: unknown): void {
    for (const member of this) visit.call(thisArgument, member, member, this);
  }

  *values(): IterableIterator<T> {
    for (const slot of this.#members.slots()) {
      const member = this.#members.keyOf(slot);
      if (member !== undefined) yield member;
    }
  }

  keys(): IterableIterator<T> {
    return this.values();
  }

  *entries(): IterableIterator<[T, T]> {
    for (const member of this) yield [member, member];
  }

  [Symbol.iterator](): IterableIterator<T> {
    return this.values();
  }
}
