import { getPrototypeOf, is, max } from "../base/intrinsics.ts";
import { matches } from "../base/patterns.ts";
import type { Scope } from "../retainers/retained.ts";
import type { Scan } from "./growth/detector.ts";
import { hasPrivateFields, type Opener, type Work } from "./hidden-slots.ts";
import { behindProxies, List, listAt, probe, SafeMap, type SafeSet } from "./probe-toolkit.ts";
import { countKeptFrames } from "./realms.ts";
import { forEachReference } from "./references.ts";
import {
  firstChild,
  hasInternalState,
  isBuiltIn,
  isPromise,
  isRemovedNode,
  keysOf,
  kindOf,
  nextSibling,
  ownValue,
  parentNode,
  sourceOf,
} from "./reflection.ts";
import { bufferOf } from "./shallow-size.ts";

/** An object on the way, and the position of the start that led to it. */
interface Step {
  value: object;
  origin: number;
}

/** Beside a closure that was not opened, or a removed tree, whose listeners are out of sight. */
export const WEIGHT_OF_HIDDEN_STATE = 20;
const WEIGHT_OF_FRAME = 1_000;
const MOST_NODES = 100_000;
const FEWEST_OPENED_AT_A_DEPTH = 4;
/** The debugger does not show what an arrow function knows as `this`. */
const ARROW_WITH_THIS = /^(?:async\s*)?(?:\([^()]*\)|[\w$]+)\s*=>.*\bthis\b/s;

function hasSameValues(a: Scope, b: Scope): boolean {
  const names = keysOf(a.variables);
  if (a.description !== b.description || names.length !== keysOf(b.variables).length) return false;
  for (let index = 0; index < names.length; index++) {
    const name = names[index] as PropertyKey;
    if (!is(ownValue(a.variables, name), ownValue(b.variables, name))) return false;
  }
  return true;
}

/** The first, the last, the second, and so on: a budget then covers both the oldest and the newest. */
function fromBothEnds<T>(list: List<T>): List<T> {
  return list.map((_, index) => list[index % 2 ? list.length - 1 - (index >> 1) : index >> 1] as T);
}

/** The objects made during the hunt that some starting objects keep alive, through closures and private fields too. */
export class RetainedSet {
  /** Each with how many references away from a start it is. */
  readonly depths = new SafeMap<object, number>();
  /** The scopes that each opened closure does not share with closures of other cycles. */
  readonly ownScopes = new SafeMap<object, List<Scope>>();
  /** How many nodes each removed tree has, by its top. */
  readonly trees = new SafeMap<object, number>();
  /** References that could not be followed, weighted by how much they may lead to. */
  unfollowed = 0;
  readonly #scan: Scan;
  readonly #barriers: SafeSet<unknown>;
  readonly #mostReached: number;
  #nodes = 0;

  /** `barriers` are growths of their own, and are not entered. */
  constructor(scan: Scan, barriers: SafeSet<unknown>, mostReached: number) {
    this.#mostReached = mostReached;
    this.#scan = scan;
    this.#barriers = barriers;
  }

  /** `starts` are oldest first. `budget` is for opening closures. */
  *spreadFrom(starts: List<object>, budget: number): Work {
    const { heap, opener } = this.#scan;
    const end = opener.cost + budget;
    let level = starts.map((value, origin): Step => ({ value, origin }));
    for (let depth = 0; level.length > 0; depth++) {
      // Twice the room, since an object is often reached by several steps.
      this.unfollowed += level.splice(2 * (this.#mostReached - this.depths.size)).length;
      yield* heap.vet(level.map(({ value }) => value));
      const fresh = level.filter((step) => this.#admit(step, depth));
      const closed = fresh.map(({ value }) => value).filter((value) => this.#isClosed(value));
      const left = end - opener.cost;
      if (left > 0) yield* opener.openWithin(max(FEWEST_OPENED_AT_A_DEPTH, left / 2), fromBothEnds(closed));
      this.unfollowed += closed.filter((value) => !opener.internalsOf(value)).length;
      const common = this.#commonScopes(fresh, starts.length, opener);
      const next = new List<Step>();
      for (const { value, origin } of fresh) {
        this.#follow(value, common, (to) => {
          if (!heap.isOld(to) && !this.depths.has(to)) next.push({ value: to, origin });
        });
      }
      level = next;
    }
    this.unfollowed += WEIGHT_OF_FRAME * countKeptFrames(this.depths);
  }

  countOf(objects: Iterable<object>): number {
    let count = 0;
    for (const value of objects) if (this.depths.has(value)) count++;
    return count;
  }

  #admit(step: Step, depth: number): boolean {
    const value = behindProxies(step.value);
    if (!value || this.depths.size >= this.#mostReached) {
      this.unfollowed++;
      return false;
    }
    if (
      this.#scan.heap.isOld(value) ||
      this.depths.has(value) ||
      this.#barriers.has(value) ||
      probe.owns(value)
    )
      return false;
    step.value = value;
    this.depths.set(value, depth);
    return true;
  }

  #isClosed(value: object): boolean {
    return typeof value === "function" ? !isBuiltIn(value) : hasPrivateFields(value) || isPromise(value);
  }

  /** A scope that closures from the first and the last start both have is older than either. */
  #commonScopes(steps: List<Step>, starts: number, opener: Opener): List<Scope> {
    const scopesOf = (test: (origin: number) => boolean): List<Scope> =>
      steps
        .filter(({ value, origin }) => test(origin) && opener.internalsOf(value))
        .slice(0, FEWEST_OPENED_AT_A_DEPTH)
        .flatMap(({ value }) => opener.internalsOf(value)?.scopes ?? new List<Scope>())
        .filter((scope) => !opener.isShared(scope));
    const early = scopesOf((origin) => origin * 3 < starts);
    const late = scopesOf((origin) => origin > 0 && (origin + 1) * 3 > starts * 2);
    return early.filter((scope) => late.some((other) => hasSameValues(scope, other)));
  }

  #follow(value: object, common: List<Scope>, visit: (to: object) => void): void {
    const { opener } = this.#scan;
    const kind = kindOf(value);
    forEachReference(value, kind, (to, key) => {
      if (kind !== "function" || key !== "prototype") visit(to);
    });
    const prototype = kind === "Object" && getPrototypeOf(value);
    if (prototype && this.#scan.heap.wasSeen(prototype)) visit(prototype);
    const internals = opener.internalsOf(value);
    internals?.fields.forEach((field) => void visit(field));
    for (const scope of internals?.scopes ?? new List<Scope>()) {
      if (opener.isShared(scope)) break;
      if (common.some((other) => hasSameValues(scope, other))) continue;
      listAt(this.ownScopes, value).push(scope);
      forEachReference(scope.variables, "Object", visit);
    }
    const buffer = kind === "opaque" && bufferOf(value);
    if (buffer) visit(buffer);
    else if (isRemovedNode(value)) this.#followTree(value, visit);
    else if (this.#hidesReferences(value)) this.unfollowed += WEIGHT_OF_HIDDEN_STATE;
  }

  /** As a promise's `resolve`, a generator, an iterator or one of the browser's objects does. */
  #hidesReferences(value: object): boolean {
    if (typeof value === "function")
      return isBuiltIn(value) || matches(ARROW_WITH_THIS, sourceOf(value)) !== null;
    const isFulfilled = this.#scan.opener.internalsOf(value)?.fields.has("[[PromiseResult]]");
    return !isFulfilled && !bufferOf(value) && hasInternalState(value);
  }

  /** One node keeps its whole tree. Those in it that scripts have met may have properties of their own. */
  #followTree(node: object, visit: (to: object) => void): void {
    const parent = parentNode(node);
    if (parent) {
      visit(parent);
      return;
    }
    let count = 0;
    const pending = new List<object>();
    for (let each: object | undefined = node; each && this.#nodes++ < MOST_NODES; each = pending.pop()) {
      count++;
      if (this.#scan.heap.wasSeen(each) || keysOf(each).length > 0) visit(each);
      for (let child = firstChild(each); child; child = nextSibling(child)) pending.push(child);
    }
    this.trees.set(node, count);
    this.unfollowed++;
  }
}
