import { isObject, quietly, root } from "../base/intrinsics.ts";
import type { Link, Scope } from "../retainers/retained.ts";
import type { Scan } from "./growth/detector.ts";
import { hidesReferences, type Work } from "./hidden-slots.ts";
import { passesLimit } from "./limits.ts";
import {
  behindProxies,
  classNameOf,
  List,
  listOf,
  probe,
  SafeMap,
  SafeSet,
  textOf,
} from "./probe-toolkit.ts";
import { forEachReference } from "./references.ts";
import {
  firstChild,
  isConnected,
  isElement,
  isRemovedElement,
  kindOf,
  nextSibling,
  sizeOf,
} from "./reflection.ts";

/** A search is met by reaching any one of its objects. One that is not `needed` is given up sooner. */
export interface Search {
  objects: List<object>;
  needed: boolean;
}

const BUDGET_ON_THE_WAY = 400;
const LARGEST_FOLLOWED_FIRST = 5_000;
const BUDGET_AT_ONCE = 50;
/** Opening the rest takes longer than any other way to a holder. */
const BUDGET_BEFORE_INSTANCES = 300;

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

function startNamed(name: string, byClass = false): Link {
  return { from: null, name, scope: null, closure: null, byClass };
}

function isInDocument(value: object): boolean {
  return isElement(value) && !isRemovedElement(value);
}

/** A way through a collection's keys names nothing, and the document keeps its elements without it. */
function isKey(link: Link | undefined): boolean {
  return !!link?.from && link.key === undefined;
}

/**
 * Finds short paths to objects, breadth first: from the global object, the variables of the functions that add,
 * elements, other closures' variables, and last instances.
 */
export class PathFinder {
  readonly links = new SafeMap<object, Link>();
  readonly #scan: Scan;
  readonly #growing: SafeSet<unknown>;
  readonly #startedScopes = new SafeSet<Scope>();
  #level = new List<object>();
  /** Large tables of data are most of a large heap, and seldom on the way to a holder. */
  #postponed: List<object> | null = new List();
  /** On the way, and yet to be opened. */
  readonly #closed = new SafeSet<object>();
  #searches = new List<Search>();
  #budgetOnTheWay = BUDGET_ON_THE_WAY;

  /** No path leads through what one of the `growing` holders gained: that is theirs to explain. */
  constructor(scan: Scan, growing: SafeSet<unknown>) {
    this.#scan = scan;
    this.#growing = growing;
  }

  *find(searches: List<Search>, adders: List<object>): Work {
    const { roots, opener } = this.#scan;
    this.#searches = searches;
    this.#start(root, root.document ? "window" : "self");
    if (root.document) this.#start(root.document, "document");
    if (yield* this.#spreadInSight()) return;
    for (const { objects } of searches) {
      for (const value of objects) if (isInDocument(value)) this.#start(value, textOf(value));
    }
    yield* opener.open(adders);
    if (yield* this.#spreadFromClosures(adders)) return;
    for (const element of roots.elements()) this.#start(element, textOf(element));
    if (yield* this.#spread()) return;

    const closures = roots.closuresInTurn(roots.sources());
    const costAtStart = opener.cost;
    let opened = 0;
    for (let next = 0; next < closures.length && !passesLimit("closures", opened); ) {
      const batch = yield* opener.openWithin(
        BUDGET_AT_ONCE,
        closures.slice(next, next + 10 * BUDGET_AT_ONCE),
      );
      next += batch.length;
      opened += batch.filter((closure) => !opener.internalsOf(closure)?.ours).length;
      if (yield* this.#spreadFromClosures(batch)) return;
      if (this.#postponed && opener.cost - costAtStart >= BUDGET_BEFORE_INSTANCES) {
        if (yield* this.#spreadFromTablesAndInstances()) return;
        this.#searches = this.#searches.filter(({ needed }) => needed);
        if (this.#isDone()) return;
      }
    }
    if (this.#postponed) yield* this.#spreadFromTablesAndInstances();
  }

  *#spreadFromClosures(closures: List<object>): Work<boolean> {
    for (const closure of closures) {
      for (const scope of this.#scan.opener.internalsOf(closure)?.scopes ?? new List<Scope>()) {
        if (this.#startedScopes.has(scope)) continue;
        this.#startedScopes.add(scope);
        forEachReference(scope.variables, "Object", (value, name) =>
          this.#reach(value, { from: null, name: name as string, scope, closure }),
        );
      }
    }
    return yield* this.#spread();
  }

  *#spreadFromTablesAndInstances(): Work<boolean> {
    const postponed = this.#postponed;
    this.#postponed = null;
    postponed?.forEach((from) => void this.#followVisible(from));
    if (yield* this.#spread()) return true;
    // What an arrow function knows as `this`, the debugger does not show.
    for (const instance of this.#scan.roots.instances())
      this.#start(instance, classNameOf(instance) || "(anonymous)", true);
    return yield* this.#spread();
  }

  #start(value: object, name: string, byClass = false): void {
    this.#reach(value, startNamed(name, byClass));
  }

  /** A Proxy and its target have the same path. */
  #reach(reference: object, link: Link): void {
    const value = behindProxies(reference) ?? reference;
    const known = this.links.get(value);
    if (!known) this.#level.push(value);
    if (!known || isBetterAlias(link, known)) this.links.set(value, link);
  }

  #isDone(): boolean {
    this.#searches = this.#searches.filter(({ objects }) => !objects.some((value) => this.links.has(value)));
    return this.#searches.length === 0;
  }

  /** A closure of the baseline is a start of its own. One made since can only be come by. */
  #isClosed(value: object): boolean {
    return (
      hidesReferences(value) ||
      (typeof value === "function" && this.#scan.heap.wasSeen(value) && !this.#scan.heap.isOld(value))
    );
  }

  /** Follows what a script can see. Answers true as soon as every search is met. */
  *#spreadInSight(): Work<boolean> {
    while (!this.#isDone()) {
      const level = this.#level;
      if (level.length === 0) return false;
      this.#level = new List();
      yield* this.#scan.heap.vet(level);
      for (const from of level) {
        if (probe.owns(from)) continue;
        if (this.#isClosed(from)) this.#closed.add(from);
        if (probe.isProxy(from)) continue;
        if (isKey(this.links.get(from)) && isInDocument(from)) this.links.set(from, startNamed(textOf(from)));
        if (this.#postponed && sizeOf(from, kindOf(from)) > LARGEST_FOLLOWED_FIRST)
          this.#postponed.push(from);
        else this.#followVisible(from);
      }
    }
    return true;
  }

  /** Opening is slow, so it waits until nothing else is left. */
  *#spread(): Work<boolean> {
    const { opener } = this.#scan;
    while (!(yield* this.#spreadInSight())) {
      if (this.#closed.size === 0 || this.#budgetOnTheWay <= 0) return false;
      const cost = opener.cost;
      const batch = yield* opener.openWithin(this.#budgetOnTheWay / 2, listOf(this.#closed));
      this.#closed.clear();
      this.#budgetOnTheWay -= opener.cost - cost;
      for (const from of batch) this.#followHidden(from);
    }
    return true;
  }

  #followVisible(from: object): void {
    const isGrowing = this.#growing.has(from);
    forEachReference(from, kindOf(from), (to, key) => {
      if (!isGrowing || this.#scan.heap.isOld(to)) this.#reach(to, { from, key, hidden: false });
    });
    if (kindOf(from) === "node" && this.#scan.heap.isOld(from)) this.#followChildren(from);
  }

  /** A lasting element or fragment outside the document keeps all that is put into it. */
  #followChildren(from: object): void {
    if (quietly(() => isConnected(from)) !== false) return;
    for (let child = firstChild(from); child; child = nextSibling(child)) {
      if (this.#scan.heap.wasSeen(child)) this.#reach(child, { from, key: "childNodes", hidden: false });
    }
  }

  #followHidden(from: object): void {
    const { heap, opener } = this.#scan;
    const internals = opener.internalsOf(from);
    if (!internals) return;
    internals.fields.forEach((to, key) => {
      this.#reach(to, key === "[[Target]]" ? (this.links.get(from) as Link) : { from, key, hidden: true });
    });
    for (const scope of internals.scopes) {
      if (opener.isShared(scope)) break;
      forEachReference(scope.variables, "Object", (to, key) => {
        if (!heap.isOld(to)) this.#reach(to, { from, key, hidden: true, scope });
      });
    }
    for (let index = 0; index < internals.entries.length; index++) {
      const { key, value } = internals.entries[index] as { key?: unknown; value: unknown };
      // An entry whose key is new lives only because that key does, and so does a reactive library's Proxy of its key.
      if (isObject(key) && heap.isOld(key) && isObject(value) && behindProxies(value) !== key)
        this.#reach(value, { from, key, hidden: false });
    }
  }
}
