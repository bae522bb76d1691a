import { isObject, randomName, requireObject, type WeakMapLike } from "./weak-map-like.ts";

/** Both are undefined once the entry is deleted. */
type Pair<K, V> = [key: K | undefined, value: V | undefined];

/**
 * Keeps `[key, value]` in a property of the key. The cycle is garbage as soon as the key is, but the value
 * stays on a living key after the map is gone.
 */
export class PairPropertyMap<K extends object, V> implements WeakMapLike<K, V> {
  readonly name = `__st${randomName()}__`;

  get(key: K): V | undefined {
    return this.#pairOn(key)?.[1];
  }

  has(key: K): boolean {
    return this.#pairOn(key) !== undefined;
  }

  set(key: K, value: V): this {
    requireObject(key, "A key");
    if (Object.hasOwn(key, this.name)) (Reflect.get(key, this.name) as unknown[]).splice(0, 2, key, value);
    else Object.defineProperty(key, this.name, { value: [key, value], writable: true });
    return this;
  }

  /** Empties the pair, which works also on a key that has been frozen since. */
  delete(key: K): boolean {
    return this.#pairOn(key)?.fill(undefined) !== undefined;
  }

  /** The key in the pair tells an object's own entry from one that it inherits. */
  #pairOn(key: K): Pair<K, V> | undefined {
    const pair = isObject(key) ? (key as Record<string, Pair<K, V>>)[this.name] : undefined;
    return pair && pair[0] === key ? pair : undefined;
  }
}
