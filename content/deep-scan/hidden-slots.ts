import type { FunctionLocation, Need, OpenedSlots, Slot } from "../../core/hunt/deep-protocol.ts";
import { ceil, getPrototypeOf, hasOwn, is, isObject, min, round, sliceText } from "../base/intrinsics.ts";
import { matches } from "../base/patterns.ts";
import type { Scope } from "../retainers/retained.ts";
import { readsAsOurs } from "./own-code.ts";
import {
  behindProxies,
  List,
  listOf,
  noteOpaqueProxy,
  probe,
  SafeMap,
  SafeSet,
  SafeWeakMap,
} from "./probe-toolkit.ts";
import {
  constructorOf,
  isNativeSource,
  isWeak,
  isWindowOrNode,
  keysOf,
  kindOf,
  ownValue,
  sourceOf,
} from "./reflection.ts";

export interface Request {
  need: Need;
  wanted?: List<object>;
}

/** Work that pauses for the debugger's answers. */
export type Work<Result = void> = Generator<Request, Result, unknown[]>;

/** What only a debugger sees of an object. */
export interface Internals {
  /** It is one of Keyhole's own functions. */
  ours: boolean;
  location: FunctionLocation | null;
  /** A function's scopes, innermost first, without the global one. */
  scopes: List<Scope>;
  /** Private fields, a Proxy's target and what a function is bound to, by the debugger's names. */
  fields: SafeMap<string, object>;
  /** A class's private methods. */
  methods: SafeMap<string, unknown>;
  /** Private fields that are numbers or strings, and a promise's state. */
  primitives: SafeMap<string, unknown>;
  /** A weak collection's entries. */
  entries: ArrayLike<{ key?: unknown; value: unknown }>;
}

interface LargeScope {
  scope: Scope;
  /** Some of its variables. */
  names: List<PropertyKey>;
  size: number;
}

const OPENED_AT_ONCE = 150;
const OPENED_ON_A_BUDGET = 25;
const FEWEST_IN_A_LARGE_SCOPE = 60;
const SAMPLED_VARIABLES = 12;
const VARIABLES_AS_COSTLY_AS_AN_OPENING = 1_500;
const PRIVATE_FIELD = /\.#[\w$]/;

const vetted = new SafeWeakMap<object, true>();
const privateByPrototype = new SafeWeakMap<object, boolean>();

export function isTopLevel({ description }: Scope): boolean {
  return description === "Script" || description === "Module";
}

function declaresPrivateFields(made: object | null): boolean {
  return made !== null && matches(PRIVATE_FIELD, sourceOf(made)) !== null;
}

export function hasPrivateFields(value: object): boolean {
  const prototype = getPrototypeOf(value);
  if (!prototype || probe.isProxy(prototype)) return false;
  let found = privateByPrototype.get(prototype);
  if (found === undefined) {
    found = declaresPrivateFields(constructorOf(prototype)) || hasPrivateFields(prototype);
    privateByPrototype.set(prototype, found);
  }
  return found;
}

/** Whether an object, other than by being a closure, has references that a script cannot see. */
export function hidesReferences(value: object): boolean {
  if (probe.isProxy(value)) return behindProxies(value) === null;
  if (typeof value !== "function") return isWeak(kindOf(value)) || hasPrivateFields(value);
  const source = sourceOf(value);
  return !isNativeSource(source) && sliceText(source, 0, 5) === "class" && declaresPrivateFields(value);
}

/** No test in the page tells a Proxy without running a trap, and the probe knows only those made after it. */
export function* noteProxiesAmong(values: List<object>): Work {
  const fresh = listOf(new SafeSet(values.filter((value) => !vetted.has(value))));
  // The debugger tells by serializing them, which crashes the page for the window of a removed frame.
  const wanted = fresh.filter((value) => !isWindowOrNode(value));
  for (const value of fresh) vetted.set(value, true);
  if (wanted.length === 0) return;
  const places = (yield { need: { need: "proxies" }, wanted })[0] as number[];
  for (let index = 0; index < places.length; index++)
    noteOpaqueProxy(wanted[places[index] as number] as object);
}

/** Each opening copies a module's thousands of variables again. A copy is known by a few of them. */
function isCopyOf(known: LargeScope, description: string, variables: object): boolean {
  if (known.scope.description !== description) return false;
  const { variables: original } = known.scope;
  return known.names.every(
    (name) => hasOwn(variables, name) && is(ownValue(variables, name), ownValue(original, name)),
  );
}

function blankInternals(ours: boolean, location: FunctionLocation | null = null): Internals {
  return {
    ours,
    location,
    scopes: new List(),
    fields: new SafeMap(),
    methods: new SafeMap(),
    primitives: new SafeMap(),
    entries: new List(),
  };
}

/** Opens objects through the debugger, a round trip for each. It holds them strongly, so it lasts one task. */
export class Opener {
  readonly #opened = new SafeMap<object, Internals>();
  readonly #largeScopes = new List<LargeScope>();
  /** The work so far, in openings of the page's functions: one with large scopes counts for several. */
  cost = 0;

  internalsOf(value: object): Internals | undefined {
    return this.#opened.get(value);
  }

  /** Such a scope is a module's, and is one object however many closures show it. */
  isShared(scope: Scope): boolean {
    return isTopLevel(scope) || this.#largeScopes.some((large) => large.scope === scope);
  }

  *open(objects: List<object>): Work {
    for (const value of objects) {
      if (!this.#opened.has(value) && readsAsOurs(value)) this.#opened.set(value, blankInternals(true));
    }
    const unopened = listOf(new SafeSet(objects)).filter((value) => !this.#opened.has(value));
    for (let from = 0; from < unopened.length; from += OPENED_AT_ONCE) {
      const wanted = unopened.slice(from, from + OPENED_AT_ONCE);
      const answer = yield { need: { need: "slots" }, wanted };
      const { slots, ours, locations } = answer[0] as OpenedSlots;
      const all = wanted.map((_, index) => blankInternals(false, locations[index]));
      for (let index = 0; index < ours.length; index++) (all[ours[index] as number] as Internals).ours = true;
      this.cost += wanted.length - ours.length;
      for (let index = 0; index < slots.length; index++) {
        const { owner, name } = slots[index] as Slot;
        this.#fill(all[owner] as Internals, name, answer[index + 1]);
      }
      wanted.forEach((value, index) => void this.#opened.set(value, all[index] as Internals));
    }
  }

  /** Opens from the start of `objects` for as long as `budget` lasts, and answers with those that it opened. */
  *openWithin(budget: number, objects: List<object>): Work<List<object>> {
    const end = this.cost + budget;
    const step = min(OPENED_ON_A_BUDGET, ceil(budget / 4));
    let count = 0;
    for (; count < objects.length && this.cost < end; count += step) {
      yield* this.open(objects.slice(count, count + step));
    }
    return objects.slice(0, count);
  }

  #fill(internals: Internals, name: string, value: unknown): void {
    if (!isObject(value)) internals.primitives.set(name, value);
    else if (name === "[[Entries]]") internals.entries = value as Internals["entries"];
    else if (name === "[[PrivateMethods]]") {
      const methods = value as ArrayLike<{ name: string; value: unknown }>;
      for (let index = 0; index < methods.length; index++)
        internals.methods.set(methods[index]?.name as string, methods[index]?.value);
    } else if (name !== "[[Scopes]]") internals.fields.set(name, value);
    else {
      const scopes = value as ArrayLike<{ description: string; object: object }>;
      for (let index = 0; index < scopes.length; index++) {
        const { description, object } = scopes[index] as (typeof scopes)[number];
        if (description !== "Global" && sliceText(description, 0, 4) !== "With") {
          internals.scopes.push(this.#scopeOf(description, object));
        }
      }
    }
  }

  #scopeOf(description: string, variables: object): Scope {
    const known = this.#largeScopes.find((large) => isCopyOf(large, description, variables));
    if (known) {
      this.cost += known.size / VARIABLES_AS_COSTLY_AS_AN_OPENING;
      return known.scope;
    }
    const scope = { description, variables };
    const all = keysOf(variables);
    if (all.length >= FEWEST_IN_A_LARGE_SCOPE) {
      const names = new List<PropertyKey>();
      for (let index = 0; index < SAMPLED_VARIABLES; index++) {
        names.push(all[round((index * (all.length - 1)) / (SAMPLED_VARIABLES - 1))] as PropertyKey);
      }
      this.#largeScopes.push({ scope, names, size: all.length });
    }
    return scope;
  }
}
