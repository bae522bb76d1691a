import { is, max } from "../base/intrinsics.ts";
import type { Scope } from "../retainers/retained.ts";
import type { Scan } from "./growth/detector.ts";
import type { Opener, Work } from "./hidden-slots.ts";
import type { Contents, ObjectGraph } from "./object-graph.ts";
import { behindProxies, List, listAt, probe, SafeMap, type SafeSet } from "./probe-toolkit.ts";
import { countKeptFrames } from "./realms.ts";
import { keysOf, ownValue } from "./reflection.ts";

/** An object on the way, and the position of the start that led to it. */
interface Step {
  value: object;
  origin: number;
}

/** Beside a closure that was not opened, or a removed tree, whose listeners are out of sight. */
export const WEIGHT_OF_HIDDEN_STATE = 20;
const WEIGHT_OF_FRAME = 1_000;
const FEWEST_OPENED_AT_A_DEPTH = 4;
const NO_SCOPES = new List<Scope>();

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
  readonly ownScopes = new SafeMap<object, List<Contents>>();
  readonly graph: ObjectGraph;
  /** References that could not be followed, weighted by how much they may lead to. */
  unfollowed = 0;
  readonly #scan: Scan;
  readonly #barriers: SafeSet<unknown>;
  readonly #mostReached: number;

  /** `barriers` are growths of their own, and are not entered. */
  constructor(scan: Scan, graph: ObjectGraph, barriers: SafeSet<unknown>, mostReached: number) {
    this.graph = graph;
    this.#mostReached = mostReached;
    this.#scan = scan;
    this.#barriers = barriers;
  }

  /** `starts` are oldest first. `budget` is for opening closures. */
  *spreadFrom(starts: List<object>, budget: number): Work {
    const { heap, opener } = this.#scan;
    const { graph } = this;
    const end = opener.cost + budget;
    let level = starts.map((value, origin): Step => ({ value, origin }));
    for (let depth = 0; level.length > 0; depth++) {
      // Twice the room, since an object is often reached by several steps.
      this.unfollowed += level.splice(2 * (this.#mostReached - this.depths.size)).length;
      yield* heap.vet(level.map(({ value }) => value).filter((value) => !graph.has(value)));
      const fresh = level.filter((step) => this.#admit(step, depth));
      const closed = fresh.map(({ value }) => value).filter((value) => graph.nodeOf(value).isClosed);
      const left = end - opener.cost;
      if (left > 0) yield* opener.openWithin(max(FEWEST_OPENED_AT_A_DEPTH, left / 2), fromBothEnds(closed));
      this.unfollowed += closed.filter((value) => !opener.internalsOf(value)).length;
      const common = this.#commonScopes(fresh, starts.length, opener);
      const next = new List<Step>();
      for (const { value, origin } of fresh) {
        this.#follow(value, common, (to) => {
          if (!this.depths.has(to)) next.push({ value: to, origin });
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

  /** Whether the two have at least so many objects in common. */
  shares(other: RetainedSet, least: number): boolean {
    if (other.depths.size < this.depths.size) return other.shares(this, least);
    let count = 0;
    for (const value of this.depths.keys()) if (other.depths.has(value) && ++count >= least) return true;
    return false;
  }

  #admit(step: Step, depth: number): boolean {
    const value = behindProxies(step.value);
    if (!value || this.depths.size >= this.#mostReached) {
      this.unfollowed++;
      return false;
    }
    if (this.depths.has(value) || this.#barriers.has(value)) return false;
    if (!this.graph.has(value) && (this.#scan.heap.isOld(value) || probe.owns(value))) return false;
    step.value = value;
    this.depths.set(value, depth);
    return true;
  }

  /** A scope that closures from the first and the last start both have is older than either. */
  #commonScopes(steps: List<Step>, starts: number, opener: Opener): List<Scope> {
    const opened = steps.filter(({ value }) => opener.internalsOf(value));
    const scopesOf = (test: (origin: number) => boolean): List<Scope> =>
      opened
        .filter(({ origin }) => test(origin))
        .slice(0, FEWEST_OPENED_AT_A_DEPTH)
        .flatMap(({ value }) => opener.internalsOf(value)?.scopes ?? new List<Scope>())
        .filter((scope) => !opener.isShared(scope));
    const early = scopesOf((origin) => origin * 3 < starts);
    const late = scopesOf((origin) => origin > 0 && (origin + 1) * 3 > starts * 2);
    return early.filter((scope) => late.some((other) => hasSameValues(scope, other)));
  }

  #follow(value: object, common: List<Scope>, visit: (to: object) => void): void {
    const { heap, opener } = this.#scan;
    const { references, removed, hidesReferences } = this.graph.nodeOf(value);
    const internals = opener.internalsOf(value);
    for (let index = 0; index < references.length; index++) visit(references[index] as object);
    internals?.fields.forEach((field) => void (heap.isOld(field) || visit(field)));
    for (const scope of internals?.scopes ?? NO_SCOPES) {
      if (opener.isShared(scope)) break;
      if (common.some((other) => hasSameValues(scope, other))) continue;
      const variables = this.graph.contentsOf(scope.variables, "Object");
      listAt(this.ownScopes, value).push(variables);
      variables.references.forEach((to) => void visit(to));
    }
    // A removed tree's listeners are out of sight.
    if (removed?.treeSize) this.unfollowed++;
    if (hidesReferences && !internals?.fields.has("[[PromiseResult]]"))
      this.unfollowed += WEIGHT_OF_HIDDEN_STATE;
  }
}
