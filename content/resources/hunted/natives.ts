import { undisguised } from "../../base/disguise.ts";
import { type AnyFunction, apply, root } from "../../base/intrinsics.ts";
import { ownValue } from "../../values/reflection.ts";
import { ZONE } from "../calls.ts";

/** A class from under the probe's wrapper, and under zone.js's, which leaves it by a name of its own. */
export function nativeClass(name: string): unknown {
  return undisguised(ownValue(root, ZONE + name) ?? ownValue(root, name));
}

/** A method of such a class, as a function that takes its receiver first. It is looked up at its first use. */
export function methodOf<Result>(
  className: string,
  name: string,
): (self: unknown, ...args: unknown[]) => Result {
  let method: AnyFunction | undefined;
  return (self, ...args) => {
    method ??= undisguised(ownValue(ownValue(nativeClass(className), "prototype"), name)) as AnyFunction;
    return apply(method, self, args);
  };
}
