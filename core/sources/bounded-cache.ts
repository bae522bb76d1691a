/** Forgets what was used longest ago once its entries weigh more than `capacity`. The newest always stays. */
export class BoundedCache<Value> {
  readonly #entries = new Map<string, { value: Value; weight: number }>();
  readonly #capacity: number;
  #weight = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  obtain(key: string, weight: number, make: () => Value): Value {
    const known = this.#entries.get(key);
    const entry = known ?? { value: make(), weight };
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    if (!known) this.#gain(weight);
    return entry.value;
  }

  keys(): string[] {
    return [...this.#entries.keys()];
  }

  delete(key: string): void {
    this.#weight -= this.#entries.get(key)?.weight ?? 0;
    this.#entries.delete(key);
  }

  /** For a value whose size is known only later, such as a file that is loading. */
  addWeight(key: string, weight: number): void {
    const entry = this.#entries.get(key);
    if (!entry) return;
    entry.weight += weight;
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    this.#gain(weight);
  }

  #gain(weight: number): void {
    this.#weight += weight;
    for (const [key, oldest] of this.#entries) {
      if (this.#weight <= this.#capacity || this.#entries.size === 1) return;
      this.#entries.delete(key);
      this.#weight -= oldest.weight;
    }
  }
}
