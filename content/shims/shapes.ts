import { isObject } from "../base/intrinsics.ts";
import { brandOf, isNativeKind } from "../values/brands.ts";
import { firstKeys, inheritedValue, ownValue } from "../values/reflection.ts";

/** A name with this many digits was generated, to collide with no other. */
export const GENERATED_DIGITS = 10;
const GLANCED_PROPERTIES = 150;

/** A regular expression would overwrite the page's `RegExp.$1`. */
export function digitsIn(name: string): number {
  let digits = 0;
  for (let index = 0; index < name.length && index < 80; index++) {
    const character = name[index] as string;
    if (character >= "0" && character <= "9") digits++;
  }
  return digits;
}

export function hasMethod(owner: unknown, name: string): boolean {
  return typeof inheritedValue(owner, name) === "function";
}

/** It has a WeakMap's methods and, like one, no way to list or count its keys. */
export function isMapLike(value: unknown): boolean {
  return (
    hasMethod(value, "set") &&
    hasMethod(value, "get") &&
    hasMethod(value, "has") &&
    hasMethod(value, "delete") &&
    !hasMethod(value, "forEach") &&
    !hasMethod(value, "keys") &&
    inheritedValue(value, "size") === undefined
  );
}

/** The name of the first own data property that passes. */
export function findProperty(
  owner: unknown,
  passes: (value: unknown, name: PropertyKey) => unknown,
  most: number = GLANCED_PROPERTIES,
): PropertyKey | undefined {
  return isObject(owner)
    ? firstKeys(owner, most).find((name) => passes(ownValue(owner, name), name))
    : undefined;
}

export function isNative(value: unknown): boolean {
  return isNativeKind(brandOf(value));
}

/** Its entries are in a native collection, which is tracked as such. */
export function wrapsNative(map: object): boolean {
  return findProperty(map, isNative) !== undefined;
}
