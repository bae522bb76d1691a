/**
 * The built-ins that the probe uses, taken before the page can replace them. Code in content/ calls no
 * method that it looks up on a global or a shared prototype: no `[].push`, `"".slice`, spread, array
 * destructuring or `for…of` over a plain array. `containers.ts` has arrays and maps on which those are safe.
 */

// biome-ignore lint/suspicious/noExplicitAny: stands for any function, whatever its parameters
export type AnyFunction = (this: any, ...args: any[]) => any;

export const root = globalThis as typeof globalThis & Record<PropertyKey, unknown>;

export const { apply, construct, deleteProperty, getPrototypeOf, ownKeys, setPrototypeOf } = Reflect;
export const { freeze, hasOwn, is, keys: enumerableNames } = Object;
export const { isArray } = Array;
export const { isView } = ArrayBuffer;
export const { ceil, max, min, round } = Math;
export const { parse: parseJson, stringify: quote } = JSON;
export const toText: (primitive: unknown) => string = String;
export const NativeArrayBuffer = ArrayBuffer;
export const NativeError = Error;
export const NativeProxy = Proxy;
export const NativeWeakRef = WeakRef;

const { defineProperty, getOwnPropertyDescriptor } = Reflect;
const { bind, call } = Function.prototype;

/** Turns a method into a function that takes its receiver first. */
export const uncurry: <Receiver, Args extends unknown[], Result>(
  method: (this: Receiver, ...args: Args) => Result,
) => (receiver: Receiver, ...args: Args) => Result = bind.bind(call);

export const bound: (method: AnyFunction, receiver: unknown) => AnyFunction = uncurry(bind);

/** Cuts an object off from `Object.prototype`, where a page may have put `get`, `value` or a trap's name. */
export function bare<T extends object>(object: T): T {
  setPrototypeOf(object, null);
  return object;
}

/** Runs a Proxy's trap, so page objects go through `values/reflection.ts` instead. */
export function descriptorOf(owner: object, key: PropertyKey): PropertyDescriptor | undefined {
  const descriptor = getOwnPropertyDescriptor(owner, key);
  return descriptor && bare(descriptor);
}

/** An own data property's value. Cheaper than `descriptorOf`, whose change of prototype is a runtime call. */
export function dataOf(owner: object, key: PropertyKey): unknown {
  const descriptor = getOwnPropertyDescriptor(owner, key);
  return descriptor && hasOwn(descriptor, "value") ? descriptor.value : undefined;
}

export function define(owner: object, key: PropertyKey, descriptor: PropertyDescriptor): boolean {
  return defineProperty(owner, key, bare(descriptor));
}

/** A built-in getter as a function. It throws for a foreign receiver, and where a worker lacks the class. */
export function getterOf<Result>(prototype: object | undefined, key: PropertyKey): (self: unknown) => Result {
  return uncurry((prototype && descriptorOf(prototype, key)?.get) as AnyFunction);
}

export function isObject(value: unknown): value is object {
  return typeof value === "function" || (typeof value === "object" && value !== null);
}

export const sliceText: (text: string, start: number, end?: number) => string = uncurry(
  String.prototype.slice,
);
export const indexInText: (text: string, part: string, from?: number) => number = uncurry(
  String.prototype.indexOf,
);
export const lowerCase: (text: string) => string = uncurry(String.prototype.toLowerCase);
export const deref = uncurry(WeakRef.prototype.deref) as <T extends WeakKey>(
  ref: WeakRef<T>,
) => T | undefined;

export const transferBuffer = uncurry(ArrayBuffer.prototype.transfer as AnyFunction);
export const now: () => number = performance.now.bind(performance);
export const later: (work: () => void, delay: number) => unknown = setTimeout.bind(root);
/** Some workers have no frames. */
export const inNextFrame: (work: () => void) => unknown = (root.requestAnimationFrame ?? setTimeout).bind(
  root,
);

/** Runs probe work on the page's path, where no exception may get out. */
export function quietly<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
