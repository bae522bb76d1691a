import { getPrototypeOf, hasOwn } from "../base/intrinsics.ts";
import { probe, SafeSet } from "./probe-toolkit.ts";

/** The `Object.prototype` of the frame that made an object, if that is another frame. */
function otherRealmOf(value: object): object | undefined {
  let top: object | undefined;
  for (let each = getPrototypeOf(value); each; each = getPrototypeOf(each)) {
    if (each === Object.prototype || probe.isProxy(each)) return undefined;
    top = each;
  }
  return top && hasOwn(top, "isPrototypeOf") ? top : undefined;
}

/**
 * How many other frames some objects keep whole, by having been made there. One frame alone is likely still in
 * use, and counts as none.
 */
export function countKeptFrames(objects: {
  forEach(visit: (depth: number, value: object) => void): void;
}): number {
  const realms = new SafeSet<object>();
  objects.forEach((_, value) => {
    const realm = otherRealmOf(value);
    if (realm) realms.add(realm);
  });
  return realms.size > 1 ? realms.size : 0;
}
