import { requireObject, type WeakMapLike } from "./weak-map-like.ts";

/** Two arrays, private to a closure. It never touches a key, and never lets go of one. */
export function ParallelArrayMap<K extends object, V>(): WeakMapLike<K, V> {
  const keys: K[] = [];
  const values: V[] = [];
  const map: WeakMapLike<K, V> = Object.freeze({
    get: (key: K): V | undefined => values[keys.indexOf(key)],
    has: (key: K): boolean => keys.includes(key),
    set(key: K, value: V): WeakMapLike<K, V> {
      requireObject(key, "A key");
      const index = keys.indexOf(key);
      values[index < 0 ? keys.push(key) - 1 : index] = value;
      return map;
    },
    delete(key: K): boolean {
      const index = keys.indexOf(key);
      if (index < 0) return false;
      keys.splice(index, 1);
      values.splice(index, 1);
      return true;
    },
  });
  return map;
}
