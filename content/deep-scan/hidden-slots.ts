import type { Need, OpenedSlots, Slot } from "../../core/hunt/deep-protocol.ts";
import { getPrototypeOf, isObject, sliceText } from "../base/intrinsics.ts";
import { behindProxies, List, noteOpaqueProxy, probe, SafeMap, SafeWeakMap } from "./probe-toolkit.ts";
import { constructorOf, isNativeSource, isWeak, kindOf, matches, sourceOf } from "./reflection.ts";

export interface Request {
  need: Need;
  wanted?: List<object>;
}

/** Work that pauses for the debugger's answers. */
export type Work<Result = void> = Generator<Request, Result, unknown[]>;

/** `description` reads "Closure (createStore)", "Block", "Module" or "Script". */
export interface Scope {
  description: string;
  variables: object;
}

/** What only a debugger sees of an object. */
export interface Internals {
  /** It is one of Keyhole's own functions. */
  ours: boolean;
  /** A function's scopes, innermost first, without the global one. */
  scopes: List<Scope>;
  /** Private fields, a Proxy's target and what a function is bound to, by the debugger's names. */
  fields: SafeMap<string, object>;
  /** A weak collection's entries. */
  entries: ArrayLike<{ key?: unknown; value: unknown }>;
}

const OPENED_AT_ONCE = 150;
const PRIVATE_FIELD = /\.#[\w$]/;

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
export function* noteProxiesAmong(wanted: List<object>): Work {
  if (wanted.length === 0) return;
  const places = (yield { need: "proxies", wanted })[0] as number[];
  for (let index = 0; index < places.length; index++)
    noteOpaqueProxy(wanted[places[index] as number] as object);
}

function fill(internals: Internals, name: string, value: object): void {
  if (name === "[[Entries]]") internals.entries = value as Internals["entries"];
  else if (name !== "[[Scopes]]") internals.fields.set(name, value);
  else {
    const scopes = value as ArrayLike<{ description: string; object: object }>;
    for (let index = 0; index < scopes.length; index++) {
      const { description, object } = scopes[index] as (typeof scopes)[number];
      if (description !== "Global" && sliceText(description, 0, 4) !== "With") {
        internals.scopes.push({ description, variables: object });
      }
    }
  }
}

/** Opens objects through the debugger, a round trip for each. It holds them strongly, so it lasts one task. */
export class Opener {
  readonly #opened = new SafeMap<object, Internals>();

  get count(): number {
    return this.#opened.size;
  }

  internalsOf(value: object): Internals | undefined {
    return this.#opened.get(value);
  }

  *open(objects: List<object>): Work {
    const unopened = objects.filter((value) => !this.#opened.has(value));
    for (let from = 0; from < unopened.length; from += OPENED_AT_ONCE) {
      const wanted = unopened.slice(from, from + OPENED_AT_ONCE);
      const answer = yield { need: "slots", wanted };
      const { slots, ours } = answer[0] as OpenedSlots;
      const all = wanted.map(
        (): Internals => ({ ours: false, scopes: new List(), fields: new SafeMap(), entries: new List() }),
      );
      for (let index = 0; index < ours.length; index++) (all[ours[index] as number] as Internals).ours = true;
      for (let index = 0; index < slots.length; index++) {
        const { owner, name } = slots[index] as Slot;
        const value = answer[index + 1];
        if (isObject(value)) fill(all[owner] as Internals, name, value);
      }
      wanted.forEach((value, index) => void this.#opened.set(value, all[index] as Internals));
    }
  }
}
