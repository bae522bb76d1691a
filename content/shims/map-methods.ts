import { Budget } from "../base/budget.ts";
import { SafeWeakMap } from "../base/containers.ts";
import { disguise, wrapMethod } from "../base/disguise.ts";
import {
  type AnyFunction,
  apply,
  bare,
  define,
  indexInText,
  isObject,
  NativeProxy,
  quietly,
} from "../base/intrinsics.ts";
import { internStack, printOnBudget, takeStack } from "../base/stacks.ts";
import { weakly } from "../base/weak-refs.ts";
import { recording } from "../collections/recording.ts";
import { identityOf } from "../values/handles.ts";
import { behindProxies } from "../values/proxies.ts";
import {
  indexedLength,
  keysOf,
  ownDescriptor,
  ownValue,
  prototypeOf,
  sourceOf,
} from "../values/reflection.ts";
import { noteId } from "./central-caches.ts";
import { knownShim, mapStore, recognise } from "./recognition.ts";
import {
  adding,
  dropEntry,
  emptyStore,
  noteEntry,
  type Observation,
  shimStacks,
  storeOf,
} from "./records.ts";
import { isMapLike, isNative, wrapsNative } from "./shapes.ts";
import { makeRoom } from "./survey.ts";

/* Wraps the methods that change a shim's maps. They are page code, so only the page ever calls them. */

const MOST_TRIES = 4;
const arrayPrototype = Array.prototype;
const tries = new SafeWeakMap<object, number>();
/** Most objects with these methods are no shims, and some pages make thousands. */
const failures = new Budget(100, 0.05);

function wrapInherited(from: object, name: string, trap: ProxyHandler<AnyFunction>["apply"]): void {
  let owner = behindProxies(from);
  while (owner && !ownDescriptor(owner, name)) owner = prototypeOf(owner);
  const method = ownValue(owner, name);
  if (typeof method !== "function" || indexInText(sourceOf(method), "[native code] }") >= 0) return;
  const wrapper = disguise(new NativeProxy(method as AnyFunction, bare({ apply: trap })), method);
  define(behindProxies(owner as object) as object, name, { value: wrapper });
}

/** Begins to observe a call, unless the map's design is known or has been given up on. */
function observe(map: object, key: object): Observation | undefined {
  const shim = knownShim(map);
  const store = storeOf.get(map);
  const tried = tries.get(map) ?? 0;
  // A map's arrays are its own, but marks are alike for all maps.
  if (
    tried >= MOST_TRIES ||
    store?.layout ||
    store?.array ||
    (shim?.facts.mark && (store || !shim.facts.field))
  ) {
    return undefined;
  }
  if (!shim && --failures.skip >= 0) return undefined;
  const mayBeShim = shim || (isMapLike(map) && !wrapsNative(map));
  tries.set(map, mayBeShim ? tried + 1 : MOST_TRIES);
  return mayBeShim ? bare({ names: keysOf(key) }) : undefined;
}

/** For the length of one call, learns which array is searched for the key. Answers with the undoing. */
function spyOnSearch(observation: Observation, key: object): () => void {
  const value = ownValue(arrayPrototype, "indexOf");
  wrapMethod(arrayPrototype, "indexOf", (native) => {
    const { indexOf } = {
      indexOf(this: object, ...args: unknown[]): unknown {
        if (args[0] === key && isObject(this) && indexedLength(this) !== undefined) {
          observation.searched = this;
          observation.inside ??= quietly(() => takeStack(indexOf));
        }
        return apply(native, this, args);
      },
    };
    return indexOf;
  });
  return () => value && define(arrayPrototype, "indexOf", { value });
}

function noteAddition(
  map: object,
  key: object,
  value: unknown,
  seen: Observation | undefined,
  trap: object,
): void {
  const shim = knownShim(map);
  if (!shim && !seen) return;
  makeRoom();
  const stack = printOnBudget(shimStacks, trap);
  let store = (seen && recognise(map, key, value, seen, stack)) ?? storeOf.get(map);
  // A replaced global may only hand on to a native collection, which keeps nothing.
  if (!store && shim && (shim.facts.mark || !(isNative(map) || wrapsNative(map))))
    store = mapStore(shim, map, stack);
  if (!store) {
    failures.spend();
    return;
  }
  const { facts } = store.shim;
  facts.definedStack = seen?.inside ?? facts.definedStack;
  if (store.mark) {
    noteId(key, store.mark, stack);
    return;
  }
  const entry = noteEntry(store, key, internStack(stack));
  if (entry) entry.value = weakly(value);
}

function add(method: AnyFunction, self: unknown, args: unknown[]): unknown {
  const key = args.length > 0 ? args[0] : undefined;
  const map = isObject(self) && behindProxies(self);
  if (adding.now || recording.unobserved > 0 || !map || !isObject(key)) return apply(method, self, args);
  const seen = quietly(() => observe(map, key));
  const undo = seen && !tries.has(method) ? quietly(() => spyOnSearch(seen, key)) : undefined;
  if (undo) tries.set(method, 1);
  adding.now = true;
  adding.observation = seen;
  try {
    const result = apply(method, self, args);
    quietly(() => noteAddition(map, key, args.length > 1 ? args[1] : undefined, seen, add));
    return result;
  } finally {
    adding.now = false;
    adding.observation = undefined;
    undo?.();
  }
}

function storeBehind(self: unknown): ReturnType<typeof storeOf.get> {
  const store = storeOf.get(behindProxies(self as object) as object);
  // A cache that several maps share is read instead.
  return store?.mark ? undefined : store;
}

function remove(method: AnyFunction, self: unknown, args: unknown[]): unknown {
  const result = apply(method, self, args);
  const store = storeBehind(self);
  if (store && args.length > 0) dropEntry(store, identityOf(args[0] as object) ?? 0);
  return result;
}

function clear(method: AnyFunction, self: unknown, args: unknown[]): unknown {
  const result = apply(method, self, args);
  const store = storeBehind(self);
  if (store) emptyStore(store);
  return result;
}

/** `owner` is a map or a prototype. Methods that are native, wrapped already or frozen stay as they are. */
export function watchMethods(owner: object, adder: "set" | "add" = "set"): void {
  wrapInherited(owner, adder, add);
  wrapInherited(owner, "delete", remove);
  wrapInherited(owner, "clear", clear);
}
