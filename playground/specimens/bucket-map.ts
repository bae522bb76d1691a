import { isObject, requireObject, type WeakMapLike } from "./weak-map-like.ts";

export interface BucketOptions<K> {
  /** Used instead of the buckets if given. */
  WeakMap?: WeakMapConstructor;
  /** Must give the same name for a key every time. */
  getBucketName?: (key: K) => string;
}

interface Bucket<K, V> {
  keys: K[];
  values: V[];
}

class BucketStore<K extends object, V> implements WeakMapLike<K, V> {
  readonly buckets: Record<string, Bucket<K, V>> = Object.create(null);
  readonly #nameOf: (key: K) => string;

  constructor(nameOf: (key: K) => string) {
    this.#nameOf = nameOf;
  }

  get(key: K): V | undefined {
    const bucket = this.#bucketOf(key);
    return bucket?.values[bucket.keys.indexOf(key)];
  }

  has(key: K): boolean {
    return this.#bucketOf(key)?.keys.includes(key) ?? false;
  }

  set(key: K, value: V): void {
    requireObject(key, "A key");
    const bucket = this.#bucketOf(key) ?? { keys: [], values: [] };
    this.buckets[this.#nameOf(key)] = bucket;
    const index = bucket.keys.indexOf(key);
    bucket.values[index < 0 ? bucket.keys.push(key) - 1 : index] = value;
  }

  delete(key: K): boolean {
    const bucket = this.#bucketOf(key);
    const index = bucket?.keys.indexOf(key) ?? -1;
    if (!bucket || index < 0) return false;
    bucket.keys.splice(index, 1);
    bucket.values.splice(index, 1);
    if (bucket.keys.length === 0) delete this.buckets[this.#nameOf(key)];
    return true;
  }

  #bucketOf(key: K): Bucket<K, V> | undefined {
    return isObject(key) ? this.buckets[this.#nameOf(key)] : undefined;
  }
}

/** Never changes a key. Without a WeakMap it shortens searches by sorting keys into buckets, and keeps them all. */
export class BucketMap<K extends object, V> implements WeakMapLike<K, V> {
  readonly store: WeakMapLike<K, V>;

  constructor({ WeakMap: Weak, getBucketName }: BucketOptions<K> = {}) {
    if (Weak) this.store = new Weak<K, V>();
    else if (getBucketName) this.store = new BucketStore(getBucketName);
    else throw new TypeError("A BucketMap needs the option WeakMap or getBucketName.");
  }

  get(key: K): V | undefined {
    return this.store.get(key);
  }

  has(key: K): boolean {
    return this.store.has(key);
  }

  set(key: K, value: V): this {
    this.store.set(key, value);
    return this;
  }

  delete(key: K): boolean {
    return this.store.delete(key);
  }
}

function componentName({ displayName, name }: { displayName?: string; name?: string }): string {
  return displayName || name || "Unknown";
}

/** A BucketMap keyed by UI components. */
export class ComponentMap<K extends object, V> extends BucketMap<K, V> {
  constructor(options: BucketOptions<K> = {}) {
    super({ ...options, getBucketName: options.getBucketName ?? componentName });
  }
}
