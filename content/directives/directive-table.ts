import { isAtCap } from "../base/caps.ts";
import { SafeMap } from "../base/containers.ts";
import { isObject } from "../base/intrinsics.ts";
import { referent, weakly } from "../base/weak-refs.ts";
import { clip } from "../values/preview.ts";
import type { Adapter } from "./adapter.ts";
import { FaultTally } from "./fault-tally.ts";

export class Directive {
  readonly id: number;
  readonly adapter: Adapter;
  readonly name: string;
  stack: number | null = null;
  definition: WeakRef<object> | undefined = undefined;
  builtIn = false;
  isComponent = false;
  /** Each binding has a scope of its own, which should die with it. */
  ownsScope = false;
  /** Nothing tells of its unloads, so they are logged when an inspection finds the element gone. */
  isSilent = false;
  /** The line that registered a clean-up, where that is apart from the definition. */
  cleanupStack: number | null = null;
  /** How many bindings it has had, also those that have yet to load. */
  opened = 0;
  /** It has had a lean binding since a panel last asked, so its alters are only counted. */
  isLongList = false;
  loads = 0;
  alters = 0;
  unloads = 0;
  errors = 0;
  live = 0;
  /** Bindings of which the adapter lost sight. */
  lost = 0;
  /** How often it has come back: a load after an unload begins a new visit. */
  visits = 0;
  hasUnloadedSinceLoad = false;
  microseconds = 0;
  /** Faults that no later inspection can change. */
  readonly settled = new FaultTally();

  constructor(id: number, adapter: Adapter, name: string) {
    this.id = id;
    this.adapter = adapter;
    this.name = name;
  }
}

/** By rising id. */
export const directives = new SafeMap<string, Directive>();

/**
 * The directive of this name, new or known; undefined at the cap. `variant` tells apart directives that
 * share a name.
 */
export function defineDirective(
  adapter: Adapter,
  fullName: string,
  stack: number | null,
  definition?: unknown,
  variant = "",
): Directive | undefined {
  adapter.isWatching = true;
  const name = clip(fullName);
  const key = `${adapter.framework} ${name} ${clip(variant)}`;
  let directive = directives.get(key);
  if (!directive) {
    if (isAtCap("directives", directives.size)) return undefined;
    directive = new Directive(directives.size, adapter, name);
    directives.set(key, directive);
  }
  // After a hot update, the newest registration is the one that runs.
  directive.stack = stack ?? directive.stack;
  if (isObject(definition) && referent(directive.definition) !== definition) {
    directive.definition = weakly(definition);
  }
  return directive;
}
