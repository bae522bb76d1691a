import { isObject, ownKeys } from "./intrinsics.ts";

/** Whether two pieces of the probe's own data, of one shape, would make the same JSON. */
export function isSameData(a: unknown, b: unknown): boolean {
  if (a === b || !isObject(a) || !isObject(b)) return a === b;
  // An array's keys end with `length`, so unequal lengths are told before a missing index is read.
  const keys = ownKeys(a);
  for (let index = keys.length; index-- > 0; ) {
    const key = keys[index] as keyof object;
    if (!isSameData(a[key], b[key])) return false;
  }
  return true;
}
