import {
  type AnyFunction,
  apply,
  bare,
  define,
  descriptorOf,
  getPrototypeOf,
  isObject,
  ownKeys,
  setPrototypeOf,
} from "./intrinsics.ts";

const { iterator: ITERATOR, species: SPECIES } = Symbol;

/** A native iterator behind a `next` that the page cannot replace. */
class SafeIterator {
  readonly #source: unknown;
  readonly #next: AnyFunction;

  constructor(source: unknown, next: AnyFunction) {
    this.#source = source;
    this.#next = next;
  }

  next(): unknown {
    return apply(this.#next, this.#source, []);
  }

  [ITERATOR](): this {
    return this;
  }
}
bare(SafeIterator.prototype);

/** Gives a subclass its own copy of each native method, and cuts it off from the shared prototypes. */
function insulate(Safe: new () => object): void {
  const prototype: object = Safe.prototype;
  const native = getPrototypeOf(prototype) as Record<PropertyKey, AnyFunction>;
  const next = native.values && apply(native.values, new Safe(), []).next;
  for (const key of ownKeys(native)) {
    if (key === "constructor" || key === "length") continue;
    const descriptor = descriptorOf(native, key) as PropertyDescriptor;
    const method: AnyFunction = descriptor.value;
    if (key === "keys" || key === "values" || key === "entries" || key === ITERATOR) {
      descriptor.value = function (this: unknown): SafeIterator {
        return new SafeIterator(apply(method, this, []), next);
      };
    }
    define(prototype, key, descriptor);
  }
  setPrototypeOf(prototype, null);
  define(Safe, SPECIES, { value: Safe });
}

/** An array whose methods and `for…of` stay native whatever the page does. */
export class List<T> extends Array<T> {}
/** Iterate with `forEach`, `keys` or `values`: an entry is a plain array, unsafe to destructure. */
export class SafeMap<K, V> extends Map<K, V> {}
export class SafeSet<T> extends Set<T> {}
export class SafeWeakMap<K extends WeakKey, V> extends WeakMap<K, V> {}

const prototypes: object[] = [];
for (const Safe of [List, SafeMap, SafeSet, SafeWeakMap]) {
  insulate(Safe);
  prototypes.push(Safe.prototype);
}
const ownPrototypes = listFrom(prototypes);

export function listFrom<T>(items: ArrayLike<T>): List<T> {
  const list = new List<T>();
  for (let index = 0; index < items.length; index++) list[index] = items[index] as T;
  return list;
}

/** `value` must not be a Proxy. */
export function isOwnContainer(value: unknown): boolean {
  return isObject(value) && ownPrototypes.includes(getPrototypeOf(value) as object);
}

/** Makes room in a map that is used as a bounded cache. Dropping many at once keeps that cheap. */
export function dropOldest(map: SafeMap<unknown, unknown>, count: number): void {
  let left = count;
  for (const key of map.keys()) {
    if (left-- <= 0) return;
    map.delete(key);
  }
}
