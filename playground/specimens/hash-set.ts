const FIRST_CAPACITY = 16;
const MAX_LOAD = 0.75;

/** FNV-1a over UTF-16 code units. */
function hash(key: string): number {
  let state = 0x811c9dc5;
  for (let index = 0; index < key.length; index++)
    state = Math.imul(state ^ key.charCodeAt(index), 0x01000193);
  return state >>> 0;
}

function emptyBuckets(count: number): string[][] {
  return Array.from({ length: count }, () => []);
}

/** A set of strings in chained buckets, with no native collection for a probe to see. */
export class HashSet {
  #buckets = emptyBuckets(FIRST_CAPACITY);
  #size = 0;

  get size(): number {
    return this.#size;
  }

  /** The number of buckets. It doubles when they hold more than 0.75 keys each. */
  get capacity(): number {
    return this.#buckets.length;
  }

  has(key: string): boolean {
    return typeof key === "string" && this.#chainOf(key).includes(key);
  }

  add(key: string): this {
    if (typeof key !== "string") throw new TypeError("A key must be a string.");
    if (this.has(key)) return this;
    this.#chainOf(key).push(key);
    if (++this.#size > this.capacity * MAX_LOAD) this.#double();
    return this;
  }

  remove(key: string): boolean {
    if (!this.has(key)) return false;
    const chain = this.#chainOf(key);
    chain.splice(chain.indexOf(key), 1);
    this.#size--;
    return true;
  }

  clear(): void {
    this.#buckets = emptyBuckets(FIRST_CAPACITY);
    this.#size = 0;
  }

  /** In no particular order. */
  keys(): string[] {
    return this.#buckets.flat();
  }

  #chainOf(key: string): string[] {
    return this.#buckets[hash(key) % this.capacity] as string[];
  }

  #double(): void {
    const keys = this.keys();
    this.#buckets = emptyBuckets(this.capacity * 2);
    for (const key of keys) this.#chainOf(key).push(key);
  }
}
