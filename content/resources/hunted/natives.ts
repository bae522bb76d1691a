import { undisguised } from "../../base/disguise.ts";
import { type AnyFunction, apply, indexInText, root } from "../../base/intrinsics.ts";
import { Refusal } from "../../base/refusal.ts";
import { isProxy } from "../../values/proxies.ts";
import { functionName, ownDescriptor, ownValue, sourceOf } from "../../values/reflection.ts";
import { ZONE } from "../calls.ts";

/* These are looked up late, when the page may have replaced them. What it has replaced is not run. */

function onlyNative(found: unknown): AnyFunction {
  const fn = undisguised(found);
  const isBound = indexInText(functionName(fn), "bound ") === 0;
  if (isProxy(fn) || isBound || indexInText(sourceOf(fn), "[native code]") < 0)
    throw new Refusal("It was replaced.");
  return fn as AnyFunction;
}

/** A class from under the probe's wrapper, and under zone.js's, which leaves it by a name of its own. */
export function nativeClass(name: string): unknown {
  return onlyNative(ownValue(root, ZONE + name) ?? ownValue(root, name));
}

/** A class's own method or getter, as a function that takes its receiver first. It throws if that was replaced. */
export function memberOf<Result>(
  className: string,
  name: string,
): (self: unknown, ...args: unknown[]) => Result {
  let member: AnyFunction | undefined;
  return (self, ...args) => {
    if (!member) {
      const owner = className === "Window" ? root : ownValue(nativeClass(className), "prototype");
      const descriptor = ownDescriptor(owner as object, name);
      member = onlyNative(descriptor?.get ?? descriptor?.value);
    }
    return apply(member, self, args);
  };
}
