import { SCAN_LIMITS } from "../../core/hunt/limits.ts";
import { indexInText, isObject, root } from "../base/intrinsics.ts";
import type { Heap } from "./heap.ts";
import { hidesReferences, type Opener, type Scope, type Work } from "./hidden-slots.ts";
import { passesLimit } from "./limits.ts";
import {
  behindProxies,
  classNameOf,
  derefAll,
  List,
  listOf,
  probe,
  SafeMap,
  SafeSet,
  tally,
  textOf,
} from "./probe-toolkit.ts";
import { forEachReference } from "./references.ts";
import { keysOf, kindOf, nameOf, sizeOf, sourceOf } from "./reflection.ts";

/** How an object was first reached: from another by a key, or as a start with a name of its own. */
export type Link =
  | { from: object; key: unknown; hidden: boolean }
  | { from: null; name: string; scope: Scope | null; closure: object | null; byClass?: boolean };

/** Each search is met by reaching any one of its objects. */
export type Search = List<object>;

const MOST_OPENED_ON_THE_WAY = 400;
const LARGEST_FOLLOWED_FIRST = 5_000;
const CLOSURES_AT_ONCE = 150;
/** The likeliest come first, and opening the rest takes longer than any other way to a holder. */
const CLOSURES_TRIED_FIRST = 2 * CLOSURES_AT_ONCE;
/** Scopes with more variables are taken to be the same if they look the same. */
const LARGEST_REPEATED_SCOPE = 25;

/** `window.jQuery` rather than `window.$`. */
function isBetterAlias(link: Link, known: Link): boolean {
  if (link.from === null || link.from !== known.from) return false;
  return (
    typeof link.key === "string" &&
    typeof known.key === "string" &&
    known.key.length === 1 &&
    link.key.length > 1
  );
}

/** Finds short paths to objects, breadth first: from the global object, elements, closures' variables, and last instances. */
export class PathFinder {
  readonly links = new SafeMap<object, Link>();
  readonly #heap: Heap;
  readonly #opener: Opener;
  readonly #largeScopes = new SafeSet<string>();
  #level = new List<object>();
  /** Large tables of data are most of a large heap, and seldom on the way to a holder. */
  #postponed: List<object> | null = new List();
  #searches = new List<Search>();
  #openable = MOST_OPENED_ON_THE_WAY;

  constructor(heap: Heap, opener: Opener) {
    this.#heap = heap;
    this.#opener = opener;
  }

  /** `stacks` name the functions that add entries, whose closures are the likeliest to have the holder. */
  *find(searches: List<Search>, stacks: string): Work {
    this.#searches = searches;
    this.#start(root, root.document ? "window" : "self");
    if (root.document) this.#start(root.document, "document");
    if (yield* this.#spread()) return;
    for (const element of derefAll(this.#heap.landmarks.elements)) this.#start(element, textOf(element));
    if (yield* this.#spread()) return;
    const likeliest = this.#likeliestClosures(stacks);
    const closures = likeliest.slice(0, SCAN_LIMITS.closures);
    for (let from = 0; from < closures.length; from += CLOSURES_AT_ONCE) {
      const batch = closures.slice(from, from + CLOSURES_AT_ONCE);
      yield* this.#opener.open(batch);
      for (const closure of batch) {
        this.#opener.internalsOf(closure)?.scopes.forEach((scope) => void this.#startInScope(scope, closure));
      }
      if (yield* this.#spread()) return;
      if (from === CLOSURES_TRIED_FIRST && (yield* this.#spreadFromTablesAndInstances())) return;
    }
    if (!(yield* this.#spreadFromTablesAndInstances())) passesLimit("closures", likeliest.length);
  }

  *#spreadFromTablesAndInstances(): Work<boolean> {
    if (yield* this.#spreadPostponed()) return true;
    // What an arrow function knows as `this`, the debugger does not show.
    for (const instance of derefAll(this.#heap.landmarks.instances)) {
      this.#start(instance, classNameOf(instance) || "(anonymous)", true);
    }
    return yield* this.#spread();
  }

  #likeliestClosures(stacks: string): List<object> {
    const places = new SafeMap<string, number>();
    return derefAll(this.#heap.landmarks.closures)
      .map((closure) => {
        const name = nameOf(closure);
        const adds =
          name !== "" && (indexInText(stacks, ` ${name} (`) >= 0 || indexInText(stacks, `.${name} (`) >= 0);
        return { closure, place: adds ? 0 : tally(places, sourceOf(closure)) };
      })
      .sort((a, b) => a.place - b.place)
      .map(({ closure }) => closure);
  }

  #start(value: object, name: string, byClass = false): void {
    this.#reach(value, { from: null, name, scope: null, closure: null, byClass });
  }

  #startInScope(scope: Scope, closure: object): void {
    const names = keysOf(scope.variables);
    if (names.length > LARGEST_REPEATED_SCOPE) {
      const look = `${scope.description} ${names.length} ${names[0] as string}`;
      if (this.#largeScopes.has(look)) return;
      this.#largeScopes.add(look);
    }
    forEachReference(scope.variables, "Object", (value, name) =>
      this.#reach(value, { from: null, name: name as string, scope, closure }),
    );
  }

  /** A Proxy and its target have the same path. */
  #reach(reference: object, link: Link): void {
    const value = behindProxies(reference) ?? reference;
    const known = this.links.get(value);
    if (!known) this.#level.push(value);
    if (!known || isBetterAlias(link, known)) this.links.set(value, link);
  }

  #isDone(): boolean {
    this.#searches = this.#searches.filter((search) => !search.some((value) => this.links.has(value)));
    return this.#searches.length === 0;
  }

  /** Answers true as soon as every search is met. Opening is slow, so it waits until nothing else is left. */
  *#spread(): Work<boolean> {
    const closed = new SafeSet<object>();
    while (!this.#isDone()) {
      const level = this.#level;
      this.#level = new List();
      if (level.length > 0) {
        yield* this.#heap.vet(level);
        for (const from of level) {
          if (probe.owns(from)) continue;
          if (hidesReferences(from)) closed.add(from);
          if (probe.isProxy(from)) continue;
          if (this.#postponed && sizeOf(from, kindOf(from)) > LARGEST_FOLLOWED_FIRST)
            this.#postponed.push(from);
          else this.#followVisible(from);
        }
      } else if (closed.size > 0 && this.#openable > 0) {
        const batch = listOf(closed).slice(0, this.#openable);
        closed.clear();
        this.#openable -= batch.length;
        yield* this.#opener.open(batch);
        for (const from of batch) this.#followHidden(from);
      } else return false;
    }
    return true;
  }

  *#spreadPostponed(): Work<boolean> {
    const postponed = this.#postponed;
    this.#postponed = null;
    postponed?.forEach((from) => void this.#followVisible(from));
    return yield* this.#spread();
  }

  #followVisible(from: object): void {
    forEachReference(from, kindOf(from), (to, key) => {
      this.#reach(to, { from, key, hidden: false });
    });
  }

  #followHidden(from: object): void {
    const internals = this.#opener.internalsOf(from);
    if (!internals) return;
    internals.fields.forEach((to, key) => {
      this.#reach(to, key === "[[Target]]" ? (this.links.get(from) as Link) : { from, key, hidden: true });
    });
    for (let index = 0; index < internals.entries.length; index++) {
      const { key, value } = internals.entries[index] as { key?: unknown; value: unknown };
      // An entry whose key is new lives only because that key does.
      if (isObject(key) && this.#heap.isOld(key) && isObject(value))
        this.#reach(value, { from, key, hidden: false });
    }
  }
}
