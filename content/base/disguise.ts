import { SafeWeakMap } from "./containers.ts";
import {
  type AnyFunction,
  apply,
  bare,
  dataOf,
  define,
  enumerableNames,
  NativeProxy,
  root,
  setPrototypeOf,
} from "./intrinsics.ts";

const originals = new SafeWeakMap<object, object>();

/** What a wrapper of the probe's stands for; any other value comes back as it is. */
export function undisguised<T>(value: T): T {
  return (originals.get(value as object) as T | undefined) ?? value;
}

/** Makes `wrapper` print as `original`. */
export function disguise<Wrapper extends object>(wrapper: Wrapper, original: object): Wrapper {
  originals.set(wrapper, undisguised(original));
  return wrapper;
}

/** Gives `wrapper` the name and length of `original` as well, and its properties, such as a debounced one's `cancel`. */
export function disguiseFunction(wrapper: AnyFunction, original: object): AnyFunction {
  define(wrapper, "name", { value: dataOf(original, "name") });
  define(wrapper, "length", { value: dataOf(original, "length") });
  if (enumerableNames(original).length > 0) setPrototypeOf(wrapper, original);
  return disguise(wrapper, original);
}

/**
 * Replaces an own method, if there is one, with a wrapper of the same name, length and source text.
 * Write the wrapper as a method (`({ set() {} }).set`), which like a native one has no `prototype`.
 */
export function wrapMethod(
  owner: object | undefined,
  key: PropertyKey,
  wrap: (original: AnyFunction) => AnyFunction,
): void {
  const original: unknown = owner && dataOf(owner, key);
  if (!owner || typeof original !== "function") return;
  define(owner, key, { value: disguiseFunction(wrap(original as AnyFunction), original) });
}

/**
 * Replaces a constructor with a Proxy of it. A subclass or a plain function would show: in
 * prototypes, in `instanceof`, and to libraries that test for native code.
 */
export function wrapConstructor<Native extends object>(
  name: string,
  handler: ProxyHandler<Native>,
  owner: object = root,
): Native {
  const native = (owner as typeof root)[name] as Native;
  const wrapper = disguise(new NativeProxy(native, bare(handler)), native);
  const prototype = dataOf(native, "prototype") as object | undefined;
  if (prototype) define(prototype, "constructor", { value: wrapper });
  define(owner, name, { value: wrapper });
  return wrapper;
}

export function installDisguises(): void {
  wrapMethod(
    Function.prototype,
    "toString",
    (toSource) =>
      ({
        toString(this: unknown): string {
          return apply(toSource, undisguised(this), []);
        },
      }).toString,
  );
}
