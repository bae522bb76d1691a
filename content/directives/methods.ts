import { SafeWeakMap } from "../base/containers.ts";
import { wrapMethod } from "../base/disguise.ts";
import type { AnyFunction } from "../base/intrinsics.ts";
import { ownDescriptor, ownValue, prototypeOf } from "../values/reflection.ts";

/** The probe's stand-ins for the methods of the page's classes. */
export const methodWrappers = new SafeWeakMap<object, true>();

export function ownerOf(object: object, key: string): object | null {
  let owner: object | null = object;
  while (owner && !ownDescriptor(owner, key)) owner = prototypeOf(owner);
  return owner;
}

/** Wraps a method where it stands, and only once, so that subclasses and calls by hand are seen too. */
export function wrapInherited(
  object: object,
  key: string,
  wrap: (method: AnyFunction) => AnyFunction,
): boolean {
  const owner = ownerOf(object, key);
  if (!owner || methodWrappers.has(ownValue(owner, key) as object)) return !!owner;
  wrapMethod(owner, key, (method) => {
    const wrapper = wrap(method);
    methodWrappers.set(wrapper, true);
    return wrapper;
  });
  return true;
}
