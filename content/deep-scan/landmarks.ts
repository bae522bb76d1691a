import { getPrototypeOf, NativeWeakRef } from "../base/intrinsics.ts";
import { hasPrivateFields, type Opener, type Work } from "./hidden-slots.ts";
import { derefAll, List, SafeMap, SafeWeakMap } from "./probe-toolkit.ts";
import { forEachReference } from "./references.ts";
import {
  isElement,
  isNativeSource,
  isRemovedElement,
  type Kind,
  matches,
  pageClassOf,
  sourceOf,
} from "./reflection.ts";

const MOST_OF_ONE_KIND = 50;
const MOST_SEARCHED = 500;
const SEARCHED_OF_ONE_KIND = 3;
const WRITES_BY_KEY = /\]\s*(?:\?\?|\|\|)?=[^=]/;

/** Objects of the baseline from which a search can start, where the global object leads nowhere. */
export class Landmarks {
  readonly elements = new List<WeakRef<object>>();
  readonly closures = new List<WeakRef<object>>();
  readonly instances = new List<WeakRef<object>>();
  readonly #bySource = new SafeMap<string, number>();
  /** Minus one for a prototype that is not of one of the page's classes. */
  readonly #byPrototype = new SafeWeakMap<object, number>();
  readonly #promising = new List<{ ref: WeakRef<object>; place: number }>();

  consider(value: object, kind: Kind, size: number): void {
    if (kind === "function") this.#considerClosure(value);
    else this.#considerInstance(value);
    if (kind === "node" && size > 0 && isElement(value) && !isRemovedElement(value)) {
      this.elements.push(new NativeWeakRef(value));
    }
  }

  /**
   * An object without a prototype that only a closure or a private field refers to is neither listed nor seen
   * from another object. Opening every closure would take too long, so those that write by key are opened.
   */
  *searchPrivatePlaces(opener: Opener, discover: (found: object) => void): Work {
    const first = this.#promising.sort((a, b) => a.place - b.place).slice(0, MOST_SEARCHED);
    const chosen = derefAll(first.map(({ ref }) => ref));
    yield* opener.open(chosen);
    for (const value of chosen) {
      const internals = opener.internalsOf(value);
      internals?.fields.forEach((field) => void discover(field));
      internals?.scopes.forEach(({ variables }) => void forEachReference(variables, "Object", discover));
    }
  }

  #considerClosure(fn: object): void {
    const source = sourceOf(fn);
    const place = this.#bySource.get(source) ?? 0;
    if (place >= MOST_OF_ONE_KIND || isNativeSource(source)) return;
    this.#bySource.set(source, place + 1);
    const ref = new NativeWeakRef(fn);
    this.closures.push(ref);
    if (place < SEARCHED_OF_ONE_KIND && matches(WRITES_BY_KEY, source)) this.#promising.push({ ref, place });
  }

  #considerInstance(value: object): void {
    const prototype = getPrototypeOf(value);
    if (!prototype) return;
    let place = this.#byPrototype.get(prototype);
    if (place === undefined) {
      place = pageClassOf(prototype) === null ? -1 : 0;
      this.#byPrototype.set(prototype, place);
    }
    if (place < 0 || place >= MOST_OF_ONE_KIND) return;
    this.#byPrototype.set(prototype, place + 1);
    const ref = new NativeWeakRef(value);
    this.instances.push(ref);
    if (place < SEARCHED_OF_ONE_KIND && hasPrivateFields(value)) this.#promising.push({ ref, place });
  }
}
