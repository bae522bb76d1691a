import type { Retained } from "../../core/hunt/deep-protocol.ts";
import { MOST_RETAINED_COLLECTIONS } from "../../core/hunt/limits.ts";
import { getPrototypeOf, isObject } from "../base/intrinsics.ts";
import type { Heap } from "./heap.ts";
import { hasPrivateFields, type Internals, isTopLevel, type Opener, type Work } from "./hidden-slots.ts";
import { behindProxies, List, listOf, probe, ranked, SafeMap, SafeSet, tally } from "./probe-toolkit.ts";
import { forEachReference } from "./references.ts";
import { isRemovedElement, keysOf, kindOf, pageClassOf, parentNode, tagOf } from "./reflection.ts";

/** Objects made during the hunt, each with how many references away from the start it is. */
export type Reach = SafeMap<object, number>;

const MOST_REACHED = 20_000;
const MOST_DEPTH = 25;
const MOST_OPENED_FOR_ONE = 150;
/** At each depth, even once the others have used up `MOST_OPENED`. */
const FEWEST_OPENED = 4;
const MOST_OPENED = 700;
/** A larger scope is a module's. Every closure in the module has it, so it says nothing about this one. */
const LARGEST_OWN_SCOPE = 25;

function forEachHiddenReference({ scopes, fields }: Internals, visit: (to: object) => void): void {
  fields.forEach((field) => void visit(field));
  for (const scope of scopes) {
    if (isTopLevel(scope) || keysOf(scope.variables).length > LARGEST_OWN_SCOPE) return;
    forEachReference(scope.variables, "Object", visit);
  }
}

/** Follows references from `starts`, through closures and private fields too, as far as objects are new. */
export function* reachFrom(starts: List<object>, heap: Heap, opener: Opener): Work<Reach> {
  const reach: Reach = new SafeMap();
  let openable = MOST_OPENED_FOR_ONE;
  let level = starts;
  for (let depth = 0; depth < MOST_DEPTH && level.length > 0 && reach.size < MOST_REACHED; depth++) {
    yield* heap.vet(level);
    const fresh = listOf(new SafeSet(level.map(behindProxies)))
      .filter(
        (value): value is object => !!value && !heap.isOld(value) && !reach.has(value) && !probe.owns(value),
      )
      .slice(0, MOST_REACHED - reach.size);
    const closed = fresh.filter(
      (value) => !opener.internalsOf(value) && (typeof value === "function" || hasPrivateFields(value)),
    );
    yield* opener.open(closed.slice(0, opener.count < MOST_OPENED ? openable : FEWEST_OPENED));
    openable = closed.length < openable ? openable - closed.length : 0;
    const next = new SafeSet<object>();
    const visit = (to: unknown): void => {
      if (isObject(to) && !heap.isOld(to)) next.add(to);
    };
    for (const value of fresh) {
      reach.set(value, depth);
      const internals = opener.internalsOf(value);
      forEachReference(value, kindOf(value), visit);
      if (internals) forEachHiddenReference(internals, visit);
      if (isRemovedElement(value)) visit(parentNode(value));
    }
    level = listOf(next);
  }
  return reach;
}

export function summarizeReach(reach: Reach): Retained {
  const labels = new SafeMap<string, number>();
  const collections = new List<number>();
  const totals = { objects: reach.size, elements: 0, elementDepth: 0, behaving: 0 };
  reach.forEach((depth, value) => {
    const id = probe.idOf(value);
    if (id !== undefined && collections.length < MOST_RETAINED_COLLECTIONS) collections.push(id);
    if (isRemovedElement(value)) {
      if (totals.elements++ === 0) totals.elementDepth = depth;
      tally(labels, `<${tagOf(value)}>`);
      return;
    }
    const className = pageClassOf(getPrototypeOf(value));
    if (className !== null || typeof value === "function") totals.behaving++;
    if (className) tally(labels, className);
  });
  const commonest = ranked(labels)
    .slice(0, 10)
    .map((label) => ({ label, count: labels.get(label) ?? 0 }));
  return { ...totals, commonest, collections };
}
