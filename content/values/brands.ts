import type { NativeKind } from "../../core/protocol/wire.ts";
import { listFrom, SafeWeakMap } from "../base/containers.ts";
import { deref, getPrototypeOf, getterOf, root, uncurry } from "../base/intrinsics.ts";
import { isProxy } from "./proxies.ts";

export type Brand = NativeKind | "node" | "weakref" | "date" | "regexp" | "other";

export const mapSize = getterOf<number>(Map.prototype, "size");
export const setSize = getterOf<number>(Set.prototype, "size");
export const nodeType = getterOf<number>(root.Node?.prototype, "nodeType");
export const regExpSource = getterOf<string>(RegExp.prototype, "source");
export const dateTime = uncurry(Date.prototype.getTime) as (self: unknown) => number;

/** Each test throws unless the object has the internal slot, in whichever frame it was made. */
const tests = listFrom<{ brand: Brand; test: (value: never, key: never) => unknown }>([
  { brand: "node", test: nodeType },
  { brand: "Map", test: mapSize },
  { brand: "Set", test: setSize },
  { brand: "WeakMap", test: uncurry(WeakMap.prototype.has) },
  { brand: "WeakSet", test: uncurry(WeakSet.prototype.has) },
  { brand: "weakref", test: deref },
  { brand: "date", test: dateTime },
  { brand: "regexp", test: regExpSource },
]);

/** A failed test costs an exception, so each prototype's objects are tested once. */
const brandsByPrototype = new SafeWeakMap<object, Brand>();
brandsByPrototype.set(Object.prototype, "other");
brandsByPrototype.set(Array.prototype, "other");

function passes(test: (value: never, key: never) => unknown, value: object): boolean {
  try {
    test(value as never, undefined as never);
    return true;
  } catch {
    return false;
  }
}

/** Which built-in `value` is. `instanceof` would run Proxy traps and miss other frames' objects. */
export function brandOf(value: unknown): Brand {
  if (typeof value !== "object" || value === null || isProxy(value)) return "other";
  const prototype = getPrototypeOf(value);
  if (!prototype) return "other";
  let brand = brandsByPrototype.get(prototype);
  if (!brand) {
    brand = tests.find(({ test }) => passes(test, value))?.brand ?? "other";
    brandsByPrototype.set(prototype, brand);
  }
  return brand;
}

export function isNativeKind(brand: Brand): brand is NativeKind {
  return brand === "Map" || brand === "Set" || brand === "WeakMap" || brand === "WeakSet";
}
