/** Keeps what is slow to make for the next test of this worker, also in a later file. */
export class Pool<Item extends { close(): Promise<void> }> {
  readonly #idle: Item[] = [];
  readonly #make: () => Promise<Item>;
  readonly #reset: (item: Item) => Promise<unknown>;

  constructor(make: () => Promise<Item>, reset: (item: Item) => Promise<unknown>) {
    this.#make = make;
    this.#reset = reset;
  }

  async borrow(): Promise<Item> {
    return this.#idle.pop() ?? this.#make();
  }

  /** One is kept, since an idle one still takes processor time. */
  async giveBack(item: Item, isSpoilt = false): Promise<void> {
    if (isSpoilt || this.#idle.length > 0) return item.close();
    await this.#reset(item);
    this.#idle.push(item);
  }
}

/** Starts something for the first test of this worker that needs it. A browser ends with its worker. */
export function oncePerWorker<Value>(start: () => Promise<Value>): () => Promise<Value> {
  let started: Promise<Value> | undefined;
  return () => {
    started ??= start();
    return started;
  };
}
