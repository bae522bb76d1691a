import type { Match } from "../../core/protocol/directives.ts";
import { type List, SafeWeakMap } from "../base/containers.ts";
import { NativeWeakRef } from "../base/intrinsics.ts";
import type { Directive } from "./directive-table.ts";
import { ancestorOf } from "./dom.ts";
import type { Call } from "./event-log.ts";
import type { Holding } from "./holdings.ts";

/** A callback that comes before load has run. */
export const PENDING = 0;
export const LOADED = 1;
/** A second load took its place. */
export const SUPERSEDED = 2;
export const UNLOADED = 3;

/** Tells apart several bindings of one directive on one element, as in `x-on:click x-on:keyup`. */
export type Slot = string | number;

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
  parent: number | null = null;
  depth = 0;
  loadedAt = 0;
  unloadedAt: number | null = null;
  alters = 0;
  microseconds = 0;
  /** It has an unload callback, so that a missing unload matters. */
  cleansUp = false;
  /** Its element has come back before, so whatever keeps it is a cache. */
  isCached = false;
  /** It is no longer in the table, and so is not inspected. */
  isRetired = false;
  /** The garbage collection count when it was found to be over; null until then. */
  overAtEpoch: number | null = null;
  holdings: List<Holding> | undefined = undefined;
  /** Its latest call. */
  call: Call | undefined = undefined;
  /** The next binding on the same element. */
  sibling: Binding | undefined = undefined;

  constructor(directive: Directive, element: Node | undefined, match: Match, slot: Slot) {
    this.directive = directive;
    this.match = match;
    this.slot = slot;
    this.element = element && new NativeWeakRef(element);
  }
}

const firstOnElement = new SafeWeakMap<object, Binding>();

/** Follow `sibling` for the others. */
export function firstBindingOn(element: object): Binding | undefined {
  return firstOnElement.get(element);
}

export function findBinding(directive: Directive, element: Node, slot: Slot): Binding | undefined {
  let binding = firstOnElement.get(element);
  while (binding && (binding.directive !== directive || binding.slot !== slot)) binding = binding.sibling;
  return binding;
}

/** Makes `binding` one of its element's, in place of `previous`. */
export function attachBinding(binding: Binding, element: Node, previous: Binding | undefined): void {
  binding.sibling = firstOnElement.get(element);
  firstOnElement.set(element, binding);
  if (!previous) return;
  let before: Binding | undefined = binding;
  while (before && before.sibling !== previous) before = before.sibling;
  if (before) before.sibling = previous.sibling;
  previous.sibling = undefined;
}

export function loadedAncestor(element: Node): Binding | undefined {
  for (let node = ancestorOf(element); node; node = ancestorOf(node)) {
    for (let binding = firstOnElement.get(node); binding; binding = binding.sibling) {
      if (binding.state === LOADED) return binding;
    }
  }
  return undefined;
}
