import type { Framework } from "../../core/protocol/directives.ts";
import { disguise, wrapMethod } from "../base/disguise.ts";
import { type AnyFunction, apply, bare, define, NativeProxy, root } from "../base/intrinsics.ts";
import { ownValue } from "../values/reflection.ts";
import { errorText } from "./thrown.ts";

/** Turns one framework's callbacks into loads, alters and unloads, by wrapping them with `watched`. */
export interface Adapter {
  readonly framework: Framework;
  /** Runs before the page does, on every page, so it only lies in wait. */
  install?(): void;
  /** Runs at the moments when a framework may just have loaded (`cues.ts`). */
  onCue?(): void;
  /** Truthy if the framework is in the page and cannot be watched. A string is the report's `detail`. */
  findUnseen?(): unknown;
  /** Whether the framework still runs a binding whose element is not in the document, and will unload it later. */
  isParked?(scope: never, element: Node | undefined): unknown;
  /** For components, whose element can change: the first one that this instance renders now. */
  elementOf?(scope: never): Node | undefined;
  /** Its callbacks' errors go uncaught. Catching and rethrowing would change the line that the page is told. */
  readonly leavesUncaught?: boolean;
  /** Set once the framework has been hooked. */
  isWatching?: boolean;
  failure?: string;
}

/**
 * Runs an adapter's own code. If that throws, the adapter is off for good and the page goes on. A hot path passes
 * arguments, and so needs no closure.
 */
export function attempt<Result, First, Second>(
  adapter: Adapter,
  work: (first: First, second: Second) => Result,
  first?: First,
  second?: Second,
): Result | undefined {
  if (adapter.failure) return undefined;
  try {
    return work(first as First, second as Second);
  } catch (thrown) {
    disable(adapter, thrown);
    return undefined;
  }
}

export function disable(adapter: Adapter, thrown: unknown): void {
  adapter.failure = errorText(thrown);
}

/** Has `around` answer for an own method. `native` calls the original with the arguments as they then are. */
export function intercept(
  owner: object | undefined,
  key: string,
  around: (native: () => unknown, self: never, args: never, wrapper: object) => unknown,
): void {
  wrapMethod(owner, key, (original) => {
    const { wrapper } = {
      wrapper(this: unknown, ...args: unknown[]): unknown {
        return around(() => apply(original, this, args), this as never, args as never, wrapper);
      },
    };
    return wrapper;
  });
}

/** Tells an adapter of each call of an own method that returned. */
export function afterCalls(
  adapter: Adapter,
  owner: object | undefined,
  key: string,
  see: (result: never, args: never, wrapper: object) => void,
): void {
  intercept(owner, key, (native, _self, args, wrapper) => {
    const result = native();
    attempt(adapter, () => see(result as never, args, wrapper));
    return result;
  });
}

/** Tells an adapter of each value that is assigned to an own property, which otherwise behaves as before. */
export function afterWrites(adapter: Adapter, owner: object, key: string, see: (value: never) => void): void {
  let value = ownValue(owner, key);
  define(owner, key, {
    get: () => value,
    set(written: unknown) {
      value = written;
      attempt(adapter, () => see(written as never));
    },
  });
}

/** Tells an adapter of each object that inherits from `prototype` as it first gets a property of this name. */
export function onExpando(
  adapter: Adapter,
  prototype: object,
  key: string,
  see: (owner: never) => void,
): void {
  define(prototype, key, {
    configurable: true,
    set(this: object, value: unknown) {
      define(this, key, { value, writable: true, enumerable: true, configurable: true });
      attempt(adapter, () => see(this as never));
    },
  });
}

/** A function that is `original` in every way, except that calls go to `call`. */
export function withCalls(original: AnyFunction, call: AnyFunction): AnyFunction {
  const trap = (_: unknown, self: unknown, args: unknown[]): unknown => apply(call, self, args);
  return disguise(new NativeProxy<AnyFunction>(original, bare({ apply: trap })), original);
}

export function globalProperty(name: string, key: string): unknown {
  return ownValue(ownValue(root, name), key);
}

export function isFunction(value: unknown): value is AnyFunction {
  return typeof value === "function";
}
