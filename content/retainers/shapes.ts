import type { Definition } from "../../core/retainers/protocol.ts";
import { getPrototypeOf, isObject } from "../base/intrinsics.ts";
import { behindProxies, type List, listFrom, undisguised } from "../deep-scan/probe-toolkit.ts";
import {
  constructorOf,
  descriptorIn,
  isNativeSource,
  nameOf,
  ownValue,
  sourceOf,
} from "../deep-scan/reflection.ts";
import type { ScannedHeap } from "./retained.ts";

/** Reads any value of the page's, also a Proxy or a primitive, and runs none of its code. */

export function objectOf(value: unknown): object | null {
  return isObject(value) ? behindProxies(value) : null;
}

/** Follows own data properties. */
export function field(value: unknown, ...keys: PropertyKey[]): unknown {
  let found = value;
  for (let index = 0; index < keys.length; index++) {
    const owner = objectOf(found);
    found = owner ? ownValue(owner, keys[index] as PropertyKey) : undefined;
  }
  return found;
}

/** Minifiers keep the names of properties, so these tell a framework's objects in any build. */
export function hasFields(value: unknown, ...keys: string[]): boolean {
  const owner = objectOf(value);
  for (let index = 0; owner && index < keys.length; index++) {
    if (!descriptorIn(owner, keys[index] as string)) return false;
  }
  return owner !== null;
}

export function listed<Item>(...items: Item[]): List<Item> {
  return listFrom(items);
}

/** A function that the page wrote: not a built-in or bound one. */
export function pageFunction(value: unknown): object | null {
  const fn = objectOf(value);
  return typeof fn === "function" && !isNativeSource(sourceOf(fn)) ? fn : null;
}

export function pageClass(value: unknown): object | null {
  const instance = objectOf(value);
  return instance && typeof instance !== "function"
    ? pageFunction(constructorOf(getPrototypeOf(instance)))
    : null;
}

/** A function itself, what a bound one or a wrapper of the probe's calls, or an object's class. */
export function definitionOf(value: unknown, heap: ScannedHeap): Definition | undefined {
  let fn = pageFunction(undisguised(value)) ?? pageClass(value);
  if (!fn && typeof value === "function") {
    heap.internalsOf(value)?.fields.forEach((target, name) => {
      if (name === "[[TargetFunction]]") fn = pageFunction(target);
    });
  }
  return fn ? { name: nameOf(fn), place: heap.placeOf(fn) } : undefined;
}
