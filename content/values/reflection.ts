import { List, SafeWeakMap } from "../base/containers.ts";
import {
  dataOf,
  descriptorOf,
  getPrototypeOf,
  getterOf,
  isArray,
  isObject,
  isView,
  min,
  ownKeys,
  quietly,
  uncurry,
} from "../base/intrinsics.ts";
import { behindProxies, isProxy } from "./proxies.ts";

/** Looks at page objects that run no getter and no Proxy trap, and never throw. */

const WIDE = 2_000;
/** Taken before the disguises, so it prints the probe's Proxies as native code. */
const toSource = uncurry(Function.prototype.toString);
const typedLength = getterOf<number>(getPrototypeOf(Int8Array.prototype) as object, "length");
/** Listing a huge object's keys blocks the page, so a glance does it at most once. */
const wideObjects = new SafeWeakMap<object, true>();

export function ownDescriptor(owner: object, key: PropertyKey): PropertyDescriptor | undefined {
  const target = behindProxies(owner);
  return target ? quietly(() => descriptorOf(target, key)) : undefined;
}

/** An own data property's value; undefined for an accessor. */
export function ownValue(owner: unknown, key: PropertyKey): unknown {
  const target = isObject(owner) && behindProxies(owner);
  return target ? quietly(() => dataOf(target, key)) : undefined;
}

export function prototypeOf(value: object): object | null {
  const target = behindProxies(value);
  return target && getPrototypeOf(target);
}

/** A data property's value, own or inherited. */
export function inheritedValue(owner: unknown, key: PropertyKey): unknown {
  for (let each = isObject(owner) ? owner : null, depth = 0; each && depth < 50; depth++) {
    const value = ownValue(each, key);
    if (value !== undefined || ownDescriptor(each, key)) return value;
    each = prototypeOf(each);
  }
  return undefined;
}

/** The length of an array or typed array; undefined for anything else. */
export function indexedLength(value: object): number | undefined {
  if (isProxy(value)) return undefined;
  if (isArray(value)) return value.length;
  return isView(value) ? quietly(() => typedLength(value)) : undefined;
}

export function keysOf(owner: object): ArrayLike<string | symbol> {
  const target = behindProxies(owner);
  return (target && quietly(() => ownKeys(target))) ?? [];
}

/** The first few own keys, or none of an object known to have very many. */
export function firstKeys(owner: object, most: number): List<PropertyKey> {
  const first = new List<PropertyKey>();
  const target = behindProxies(owner);
  if (!target || wideObjects.has(target)) return first;
  const length = indexedLength(target);
  const keys = length === undefined ? keysOf(target) : undefined;
  if (keys && keys.length > WIDE) wideObjects.set(target, true);
  const count = min(keys?.length ?? (length as number), most);
  for (let index = 0; index < count; index++) first[index] = keys?.[index] ?? index;
  return first;
}

export function functionName(fn: unknown): string {
  const name = ownValue(fn, "name");
  return typeof name === "string" ? name : "";
}

/** Empty for what is no function. */
export function sourceOf(fn: unknown): string {
  return typeof fn === "function" ? toSource(fn) : "";
}

export function classNameOf(value: object): string {
  return functionName(inheritedValue(prototypeOf(value), "constructor"));
}
