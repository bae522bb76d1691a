import { getPrototypeOf, indexInText } from "../../base/intrinsics.ts";
import { type List, listFrom, probe } from "../probe-toolkit.ts";
import { isBuiltIn, isUnproxied, keysOf, kindOf, ownValue, pageClassOf, sourceOf } from "../reflection.ts";

function isWithin(fn: unknown, source: string): boolean {
  return typeof fn === "function" && !probe.isProxy(fn) && indexInText(sourceOf(fn), source) >= 0;
}

/** Its constructor and methods, the inherited ones too. */
function hasCode(instance: object, source: string): boolean {
  for (
    let each: object | null = instance;
    isUnproxied(each) && !isBuiltIn(each);
    each = getPrototypeOf(each)
  ) {
    const owner = each;
    const keys = owner !== instance || kindOf(owner) === "Object" ? keysOf(owner) : [];
    if (listFrom(keys).some((key) => isWithin(ownValue(owner, key), source))) return true;
  }
  return false;
}

/**
 * Not even a debugger shows an arrow function's `this`, so it is guessed to be one of a holder's `owners`. That is no
 * instance of a class unless the callback is written in that class, or in one of the `adders`: another class's
 * `this.items.clear()` would pass for this holder's expiry.
 */
export function possibleThisOf(callback: object, owners: List<object>, adders: List<object>): List<object> {
  const source = sourceOf(callback);
  if (indexInText(source, "this") < 0 || adders.some((fn) => isWithin(fn, source))) return owners;
  return owners.filter(
    (owner) => probe.isProxy(owner) || pageClassOf(getPrototypeOf(owner)) === null || hasCode(owner, source),
  );
}
