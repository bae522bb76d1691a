import { isObject, randomName, requireObject, type WeakMapLike } from "./weak-map-like.ts";

/** Gives up its box only to the map whose secret it was made with. */
type Lock<V> = (secret: object) => { value: V } | undefined;
type Locker<V> = Record<string, Lock<V>>;

const LOCKER = randomName();

function lockerOn<V>(key: unknown): Locker<V> | undefined {
  return isObject(key) && Object.hasOwn(key, LOCKER) ? Reflect.get(key, LOCKER) : undefined;
}

function lock<V>(secret: object, value: V): Lock<V> {
  const box = { value };
  return (offered) => (offered === secret ? box : undefined);
}

/**
 * Keeps every map's values in one locker on the key, and covers its tracks: loading it hides the locker
 * from `Object.getOwnPropertyNames`, and its functions print as native code.
 */
export class HiddenLockerMap<K extends object, V> implements WeakMapLike<K, V> {
  readonly #id = randomName();
  readonly #secret = {};

  get(key: K): V | undefined {
    return lockerOn<V>(key)?.[this.#id]?.(this.#secret)?.value;
  }

  has(key: K): boolean {
    return lockerOn(key)?.[this.#id] !== undefined;
  }

  set(key: K, value: V): this {
    requireObject(key, "A key");
    const locker: Locker<V> = lockerOn(key) ?? Object.create(null);
    Object.defineProperty(key, LOCKER, { value: locker });
    locker[this.#id] = lock(this.#secret, value);
    return this;
  }

  delete(key: K): boolean {
    const locker = lockerOn(key);
    return locker !== undefined && this.#id in locker && delete locker[this.#id];
  }
}

function printAsNative(fn: { name: string }): void {
  Object.defineProperty(fn, "toString", { value: () => `function ${fn.name}() { [native code] }` });
}

const listNames = Object.getOwnPropertyNames;
Object.getOwnPropertyNames = function getOwnPropertyNames(owner: unknown): string[] {
  return listNames(owner).filter((name) => name !== LOCKER);
};

const { get, has, set, delete: remove } = HiddenLockerMap.prototype;
for (const fn of [HiddenLockerMap, get, has, set, remove, Object.getOwnPropertyNames]) printAsNative(fn);
