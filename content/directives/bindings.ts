import type { Match, Phase } from "../../core/protocol/directives.ts";
import { type List, SafeWeakMap } from "../base/containers.ts";
import { bare, isObject } from "../base/intrinsics.ts";
import { Stamp } from "../base/stamp.ts";
import { weakly } from "../base/weak-refs.ts";
import { isProxy } from "../values/proxies.ts";
import type { Directive } from "./directive-table.ts";
import { ancestorOf } from "./dom.ts";
import type { Holding } from "./holdings.ts";

/** A callback that comes before load has run. */
export const PENDING = 0;
export const LOADED = 1;
/** A second load took its place. */
export const SUPERSEDED = 2;
export const UNLOADED = 3;

/** Tells apart several bindings of one directive on one element, as in `x-on:click x-on:keyup`. */
export type Slot = string | number;

const { isExtensible } = Object;

let lastId = 0;

/** One directive on one element, from a load to its unload. It refers to the page only weakly. */
export class Binding {
  readonly id = ++lastId;
  readonly directive: Directive;
  readonly match: Match;
  readonly slot: Slot;
  element: WeakRef<Node> | undefined;
  scope: WeakRef<object> | undefined = undefined;
  state: number = PENDING;
  label = "";
  options: string | null = null;
  parent: Binding | undefined = undefined;
  depth = 0;
  isParent = false;
  loadedAt = 0;
  unloadedAt: number | null = null;
  unloadedInTurn = -1;
  alters = 0;
  microseconds = 0;
  /** It has an unload callback, so that a missing unload matters. */
  cleansUp = false;
  /** Its element has come back before, so whatever keeps it is a cache. */
  isCached = false;
  /** The adapter may miss its unload, so a missing one is no fault. */
  isUnsure = false;
  /**
   * One of many alike in a burst that nobody was watching. It is counted and logged, but has no element, options or
   * times, and enters the table only with its first holding.
   */
  isLean = false;
  /** It is no longer in the table, and so is not inspected. */
  isRetired = false;
  /** The garbage collection count when it was found to be over; null until then. */
  overAtEpoch: number | null = null;
  /** Its directive's `visits` when it loaded. */
  visit = 0;
  /** What `ownerTag` has answered. */
  owner: number | null = null;
  holdings: List<Holding> | undefined = undefined;
  /** Its latest call. */
  call: Call | undefined = undefined;
  /** The next binding on the same element. */
  sibling: Binding | undefined = undefined;

  constructor(directive: Directive, element: Node | undefined, match: Match, slot: Slot) {
    this.directive = directive;
    this.match = match;
    this.slot = slot;
    this.element = weakly(element) as WeakRef<Node> | undefined;
  }
}

/** The callbacks that make up one event. */
export class Call {
  readonly binding: Binding;
  /** Null until it is logged. */
  phase: Phase | null = null;
  at = 0;
  /** Whole numbers take less memory. */
  microseconds = 0;
  options: string | null = null;
  before: string | null = null;
  error: { text: string; stack: number | null } | undefined = undefined;
  unbalanced = false;
  /** A callback has run since it was logged. */
  hasRun = false;
  /** How much text it brought into the log. */
  characters = 0;

  constructor(binding: Binding) {
    this.binding = binding;
  }
}

// A hunt lists only what inherits from `Object.prototype`, and would take these for the page's.
bare(Binding.prototype);
bare(Call.prototype);

/** For an object that is not extensible, and so may refuse a private field, or that would be asked through a trap. */
let firstOnSealed: SafeWeakMap<object, Binding> | undefined;

/** Keeps an element's first binding on the element, and a component's on its instance. */
class Bound extends Stamp {
  #first: Binding | undefined;

  static first(element: object): Binding | undefined {
    return #first in element ? element.#first : firstOnSealed?.get(element);
  }

  static setFirst(element: object, binding: Binding): void {
    if (#first in element) element.#first = binding;
    else if (!isProxy(element) && isExtensible(element)) new Bound(element).#first = binding;
    else firstOnSealed = (firstOnSealed ?? new SafeWeakMap()).set(element, binding);
  }
}

/** Follow `sibling` for the others. */
export const firstBindingOn = Bound.first;
export const markInstance = Bound.setFirst;

/** The binding of a component's instance. */
export function bindingOf(instance: unknown): Binding | undefined {
  return isObject(instance) ? Bound.first(instance) : undefined;
}

export function findBinding(directive: Directive, element: Node, slot: Slot): Binding | undefined {
  let binding = firstBindingOn(element);
  while (binding && (binding.directive !== directive || binding.slot !== slot)) binding = binding.sibling;
  return binding;
}

/** Makes `binding` one of its element's, in place of `previous`. */
export function attachBinding(binding: Binding, element: Node, previous: Binding | undefined): void {
  binding.sibling = firstBindingOn(element);
  Bound.setFirst(element, binding);
  if (!previous) return;
  let before: Binding | undefined = binding;
  while (before && before.sibling !== previous) before = before.sibling;
  if (before) before.sibling = previous.sibling;
  previous.sibling = undefined;
}

export function loadedAncestor(element: Node): Binding | undefined {
  for (let node = ancestorOf(element); node; node = ancestorOf(node)) {
    for (let binding = firstBindingOn(node); binding; binding = binding.sibling) {
      if (binding.state === LOADED) return binding;
    }
  }
  return undefined;
}
