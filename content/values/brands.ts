import { NATIVE_KINDS, type NativeKind } from "../../core/protocol/wire.ts";
import { SafeMap, SafeWeakMap } from "../base/containers.ts";
import {
  type AnyFunction,
  deref,
  descriptorOf,
  getPrototypeOf,
  getterOf,
  root,
  uncurry,
} from "../base/intrinsics.ts";
import { isProxy } from "./proxies.ts";

export type Brand = NativeKind | "node" | "weakref" | "date" | "regexp" | "other";

export const mapSize = getterOf<number>(Map.prototype, "size");
export const setSize = getterOf<number>(Set.prototype, "size");
export const nodeType = getterOf<number>(root.Node?.prototype, "nodeType");
export const regExpSource = getterOf<string>(RegExp.prototype, "source");

/** `test` throws unless the object has the internal slot, in whichever frame it was made. */
interface Candidate {
  brand: Brand;
  test: AnyFunction;
}

const { toStringTag } = Symbol;
const LONGEST_CHAIN = 50;

/** A failed test costs an exception, so an object is tested only for what its prototypes suggest. */
const byPrototype = new SafeWeakMap<object, Candidate | null>();
/** Other frames' prototypes are known by their tags. */
const byTag = new SafeMap<unknown, Candidate>();

function know(name: string, brand: Brand, test: AnyFunction): void {
  const prototype = (root[name] as AnyFunction | undefined)?.prototype;
  byTag.set(name, { brand, test });
  if (prototype) byPrototype.set(prototype, { brand, test });
}

for (const kind of NATIVE_KINDS) know(kind, kind, uncurry(root[kind].prototype.has as AnyFunction));
know("Node", "node", nodeType);
know("WeakRef", "weakref", deref);
know("Date", "date", uncurry(Date.prototype.getTime));
know("RegExp", "regexp", regExpSource);

function candidateFor(prototype: object | null, depth: number): Candidate | null {
  if (!prototype || depth > LONGEST_CHAIN || isProxy(prototype)) return null;
  let candidate = byPrototype.get(prototype);
  if (candidate === undefined) {
    candidate =
      candidateFor(getPrototypeOf(prototype), depth + 1) ??
      byTag.get(descriptorOf(prototype, toStringTag)?.value) ??
      null;
    byPrototype.set(prototype, candidate);
  }
  return candidate;
}

/** Which built-in `value` is. `instanceof` would run Proxy traps and miss other frames' objects. */
export function brandOf(value: unknown): Brand {
  if (typeof value !== "object" || value === null || isProxy(value)) return "other";
  try {
    const candidate = candidateFor(getPrototypeOf(value), 0);
    candidate?.test(value);
    return candidate?.brand ?? "other";
  } catch {
    return "other";
  }
}

export function isNativeKind(brand: Brand): brand is NativeKind {
  return brand === "Map" || brand === "Set" || brand === "WeakMap" || brand === "WeakSet";
}
