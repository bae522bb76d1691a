import { isObject, randomName, requireObject, type WeakMapLike } from "./weak-map-like.ts";

let lastKeyId = 0;
let lastMapId = 0;

function idOf(key: unknown): number | undefined {
  const { expando } = CentralCacheMap;
  return isObject(key) && Object.hasOwn(key, expando) ? Reflect.get(key, expando) : undefined;
}

function recordOf(key: unknown): Record<number, unknown> | undefined {
  const id = idOf(key);
  return id === undefined ? undefined : CentralCacheMap.cache[id];
}

/**
 * Writes an id on the key and keeps the value under that id in one cache, as jQuery 1 does. The key can be
 * collected; its value stays until it is deleted. A frozen key takes no id, so its value is lost.
 */
export class CentralCacheMap<K extends object, V> implements WeakMapLike<K, V> {
  static readonly expando = `cache${randomName()}`;
  /** By the key's id, then by the map's. */
  static readonly cache: Record<number, Record<number, unknown>> = {};

  readonly id = ++lastMapId;

  get(key: K): V | undefined {
    return recordOf(key)?.[this.id] as V | undefined;
  }

  has(key: K): boolean {
    return this.id in (recordOf(key) ?? {});
  }

  set(key: K, value: V): this {
    requireObject(key, "A key");
    const { cache, expando } = CentralCacheMap;
    if (idOf(key) === undefined) Reflect.set(key, expando, ++lastKeyId);
    const id = idOf(key);
    if (id !== undefined) cache[id] = { ...cache[id], [this.id]: value };
    return this;
  }

  delete(key: K): boolean {
    const record = recordOf(key);
    if (!record || !(this.id in record)) return false;
    delete record[this.id];
    if (Object.keys(record).length === 0) delete CentralCacheMap.cache[idOf(key) as number];
    return true;
  }
}
