import { type List, listWith, SafeWeakMap } from "./probe-toolkit.ts";

/** V8 has about two million hash codes for objects, so a larger WeakMap slows to a crawl. */
const MOST_IN_ONE_MAP = 700_000;

/** A number for each of any number of objects, which it does not keep alive. */
export class Marks {
  readonly #maps: List<SafeWeakMap<object, number>> = listWith(new SafeWeakMap());
  /** Neighbours on the heap were mostly marked together. */
  #lastHit = this.#maps[0] as SafeWeakMap<object, number>;
  #room = MOST_IN_ONE_MAP;

  get(value: object): number | undefined {
    let mark = this.#lastHit.get(value);
    for (let index = 0; mark === undefined && index < this.#maps.length; index++) {
      const map = this.#maps[index] as SafeWeakMap<object, number>;
      if (map === this.#lastHit) continue;
      mark = map.get(value);
      if (mark !== undefined) this.#lastHit = map;
    }
    return mark;
  }

  /** For an object that has no mark yet. */
  add(value: object, mark: number): void {
    if (this.#room-- === 0) {
      this.#maps.push(new SafeWeakMap());
      this.#room = MOST_IN_ONE_MAP;
    }
    this.#lastHit = this.#maps[this.#maps.length - 1] as SafeWeakMap<object, number>;
    this.#lastHit.set(value, mark);
  }
}
