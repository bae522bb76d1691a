import { type AnyFunction, getPrototypeOf, root, uncurry } from "../base/intrinsics.ts";
import type { Sighting } from "./heap.ts";
import {
  classNameOf,
  compareText,
  derefAll,
  List,
  listAt,
  listOf,
  listWith,
  SafeMap,
  SafeWeakMap,
  weakRef,
} from "./probe-toolkit.ts";
import { isElement, isNativeSource, isRemovedElement, pageClassOf, sourceOf } from "./reflection.ts";
import { keyOfText } from "./text-keys.ts";

const MOST_OF_ONE_KIND = 200;
const DOCUMENT_POSITION_FOLLOWING = 4;
const comparePosition = uncurry(root.Node?.prototype.compareDocumentPosition as AnyFunction);

/**
 * Objects of the baseline from which a search can start, where the global object leads nowhere. They are handed
 * out in an order of their own: the heap's differs from run to run, and so would the paths that are found.
 */
export class SearchRoots {
  readonly #elements = new List<WeakRef<object>>();
  /** Most functions have one closure, and a list for each would slow every collection. */
  readonly #firstBySource = new SafeMap<string, WeakRef<object>>();
  readonly #othersBySource = new SafeMap<string, List<WeakRef<object>>>();
  readonly #instances = new List<WeakRef<object>>();
  /** Minus one for a prototype that is not of one of the page's classes. */
  readonly #countsByPrototype = new SafeWeakMap<object, number>();
  readonly #sources = new List<string>();
  #isSorted = false;

  consider({ value, kind, size }: Sighting): void {
    if (kind === "function") this.#considerClosure(value);
    else this.#considerInstance(value);
    if (kind === "node" && size > 0 && isElement(value)) this.#elements.push(weakRef(value));
  }

  /** Those in the document that have properties of their own. */
  elements(): List<object> {
    return derefAll(this.#elements)
      .filter((element) => !isRemovedElement(element))
      .sort((a, b) => (comparePosition(a, b) & DOCUMENT_POSITION_FOLLOWING ? -1 : 1));
  }

  instances(): List<object> {
    const byClass = new SafeMap<string, List<object>>();
    for (const value of derefAll(this.#instances)) listAt(byClass, classNameOf(value)).push(value);
    return listOf(byClass.keys())
      .sort(compareText)
      .flatMap((name) => listAt(byClass, name));
  }

  /** The source texts of the page's functions, the shortest first. */
  sources(): List<string> {
    if (!this.#isSorted) this.#sources.sort(compareText);
    this.#isSorted = true;
    return this.#sources;
  }

  closuresOf(source: string): List<object> {
    const key = keyOfText(source);
    return derefAll(
      listWith(this.#firstBySource.get(key)).concat(this.#othersBySource.get(key) ?? new List()),
    );
  }

  /** One closure of each source, then a second of each, up to `most` of each. */
  closuresInTurn(sources: List<string>, most = MOST_OF_ONE_KIND): List<object> {
    const closures = new List<object>();
    let lists = sources.map((source) => this.closuresOf(source));
    for (let turn = 0; turn < most && lists.length > 0; turn++) {
      lists = lists.filter(({ length }) => length > turn);
      for (const list of lists) closures.push(list[turn] as object);
    }
    return closures;
  }

  #considerClosure(fn: object): void {
    const source = sourceOf(fn);
    if (isNativeSource(source)) return;
    const key = keyOfText(source);
    const others = this.#firstBySource.has(key) && listAt(this.#othersBySource, key);
    if (!others) {
      this.#firstBySource.set(key, weakRef(fn));
      this.#sources.push(source);
    } else if (others.length < MOST_OF_ONE_KIND) others.push(weakRef(fn));
  }

  #considerInstance(value: object): void {
    const prototype = getPrototypeOf(value);
    if (!prototype) return;
    let count = this.#countsByPrototype.get(prototype);
    if (count === undefined) {
      count = pageClassOf(prototype) === null ? -1 : 0;
      this.#countsByPrototype.set(prototype, count);
    }
    if (count < 0 || count >= MOST_OF_ONE_KIND) return;
    this.#countsByPrototype.set(prototype, count + 1);
    this.#instances.push(weakRef(value));
  }
}
