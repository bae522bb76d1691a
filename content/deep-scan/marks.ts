import { max, min } from "../base/intrinsics.ts";
import { type List, listWith, SafeWeakMap } from "./probe-toolkit.ts";

/**
 * A listing walks each WeakMap in the order of its hashes, which in a large one jumps all over the heap and triples
 * the listing's time. V8 also has only about two million hash codes, so a still larger one slows to a crawl.
 */
const IN_ONE_MAP = { least: 40_000, most: 700_000 };
/** A look-up may have to ask them all. */
const WANTED_MAPS = 16;

/** A number for each of any number of objects, which it does not keep alive. */
export class Marks {
  readonly #maps: List<SafeWeakMap<object, number>> = listWith(new SafeWeakMap());
  /** Neighbours on the heap were mostly marked together. */
  #lastHit = 0;
  #inLastMap = 0;
  #inOneMap = IN_ONE_MAP.least;

  expect(objects: number): void {
    this.#inOneMap = min(max(objects / WANTED_MAPS, IN_ONE_MAP.least), IN_ONE_MAP.most);
  }

  get(value: object): number | undefined {
    const maps = this.#maps;
    for (let tried = 0; tried < maps.length; tried++) {
      const index = (this.#lastHit + tried) % maps.length;
      const mark = (maps[index] as SafeWeakMap<object, number>).get(value);
      if (mark === undefined) continue;
      this.#lastHit = index;
      return mark;
    }
    return undefined;
  }

  /** For an object that has no mark yet. */
  add(value: object, mark: number): void {
    if (++this.#inLastMap > this.#inOneMap) {
      this.#maps.push(new SafeWeakMap());
      this.#inLastMap = 1;
    }
    this.#lastHit = this.#maps.length - 1;
    this.#maps[this.#lastHit]?.set(value, mark);
  }
}
