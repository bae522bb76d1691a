import type { StackId } from "../../core/protocol/fields.ts";
import type { ResourceKind } from "../../core/protocol/resources.ts";
import { attribution } from "../base/attribution.ts";
import { allowance, Budget } from "../base/budget.ts";
import { isAtCap } from "../base/caps.ts";
import { SafeMap } from "../base/containers.ts";
import { gcEpoch } from "../base/gc-epoch.ts";
import { bare, now, quietly } from "../base/intrinsics.ts";
import { copyText, printOnBudget } from "../base/stacks.ts";
import { type Ref, referent, weakly } from "../base/weak-refs.ts";

/** Something that the browser keeps for the page, from a call that acquires it until one that releases it. */
export interface Resource {
  readonly kind: ResourceKind;
  /** Wraps those calls, unless another resource sees them. */
  watch?(): void;
  /** For what can end with no call. `target` is alive, if the acquisition has one. */
  lasts?(acquisition: never, target: never): unknown;
  /** Text to recognise one by, where its preview says nothing. */
  sample?(object: never): string;
  /** For one acquisition that stands for several things, or for memory outside the script heap. */
  measure?(acquisition: never, target: never): { count?: number; nodes?: number; bytes?: number };
}

/** Under what a release finds an acquisition. */
export type Key = string | number;

/** One listener, timer, worker or the like. It keeps no page object alive. */
export class Acquisition {
  readonly resource: Resource;
  key: Key;
  /** The event type, the observer's class, a node's tag: what tells it from others of its kind. */
  readonly detail: string;
  /** What it is attached to; else the resource's own object, if it has one. */
  readonly target: Ref;
  /** What the browser keeps alive for it. */
  callback: Ref;
  /** As printed; empty where it was spared. */
  stack = "";
  readonly owner: StackId = attribution.owner();
  readonly at = now();
  readonly epoch = gcEpoch;

  constructor(resource: Resource, key: Key, detail: string, target?: unknown, callback?: unknown) {
    this.resource = resource;
    this.key = key;
    this.detail = detail;
    this.target = weakly(target);
    this.callback = weakly(callback);
  }
}
bare(Acquisition.prototype);

const REMEMBERED_STACKS = 300;
const PRUNING_GAP_MS = 500;

export const ledger = new SafeMap<Key, Acquisition>();
/** Directives fill these in. They must keep no page object. */
export const resourceWatch = {
  acquired(_acquisition: Acquisition): void {},
  /** Hears of every listener, also of those that are not recorded. */
  listened(_target: object, _type: string): void {},
};

const stackBudget = new Budget(200, 0.1);
const recentStacks = new SafeMap<string, string>();
let prunedAt = 0;

export function isHeld(acquisition: Acquisition): boolean {
  const { resource, key, target } = acquisition;
  const living = referent(target);
  if (ledger.get(key) !== acquisition || (target && !living)) return false;
  return !resource.lasts || !!quietly(() => resource.lasts?.(acquisition as never, living as never));
}

/** Most are released soon, so their stacks stay out of the stack table. Equal ones share one string. */
export function rationedStack(wrapper: object, frames?: number): string {
  const printed = printOnBudget(stackBudget, wrapper, frames);
  const stack = recentStacks.get(printed) ?? copyText(printed);
  if (recentStacks.size > REMEMBERED_STACKS * allowance) recentStacks.clear();
  recentStacks.set(stack, stack);
  return stack;
}

/** Records an acquisition, with the stack below `wrapper` if that is given. */
export function acquire(acquisition: Acquisition, wrapper?: object, frames?: number): void {
  if (ledger.size > 1_000 * allowance && acquisition.at - prunedAt > PRUNING_GAP_MS) {
    prunedAt = acquisition.at;
    ledger.forEach((each, key) => void (isHeld(each) || ledger.delete(key)));
  }
  if (isAtCap("resources", ledger.size / allowance)) return;
  if (wrapper) acquisition.stack = rationedStack(wrapper, frames);
  ledger.set(acquisition.key, acquisition);
  resourceWatch.acquired(acquisition);
}
