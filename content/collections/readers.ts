import type { CollectionKind } from "../../core/protocol/collections.ts";
import { type AnyFunction, uncurry } from "../base/intrinsics.ts";
import { mapSize, setSize } from "../values/brands.ts";
import { registry } from "./registry.ts";

/** Reads one kind of collection with native methods only, whatever a subclass overrides. */
export interface Reader {
  size(collection: object): number;
  has(collection: object, key: unknown): boolean;
  /** Null for kinds without values. */
  get: ((collection: object, key: unknown) => unknown) | null;
  /** A function that gives the next key on each call, and `END` after the last. */
  keys(collection: object): () => unknown;
}

export const END = {};

function nativeKeys(prototype: Map<unknown, unknown> | Set<unknown>, empty: object): Reader["keys"] {
  const open = uncurry(prototype.keys as AnyFunction);
  const next = uncurry(open(empty).next as AnyFunction);
  return (collection) => {
    const iterator = open(collection);
    return () => {
      const step = next(iterator);
      return step.done ? END : step.value;
    };
  };
}

/** Reads a collection that cannot be listed, through the keys seen going in. Deleted ones are forgotten. */
export function weakReader(has: Reader["has"], get: Reader["get"]): Reader {
  return {
    has,
    get,
    size(collection) {
      const weakKeys = registry.get(collection)?.weakKeys;
      let size = 0;
      weakKeys?.seen.forEach(({ weight }, key) => {
        if (has(collection, key)) size += weight;
        else weakKeys.seen.delete(key);
        if (weight > 1) weakKeys.partial = true;
      });
      return size;
    },
    keys(collection) {
      const seen = registry.get(collection)?.weakKeys?.seen;
      const slots = seen?.slots();
      return () => {
        if (!seen || !slots) return END;
        for (const slot of slots) {
          const key = seen.keyOf(slot);
          if (key !== undefined && has(collection, key)) return key;
        }
        return END;
      };
    },
  };
}

const method = (fn: AnyFunction): AnyFunction => uncurry(fn);

export const readers: Record<CollectionKind, Reader> = {
  Map: {
    size: mapSize,
    has: method(Map.prototype.has),
    get: method(Map.prototype.get),
    keys: nativeKeys(Map.prototype, new Map()),
  },
  Set: {
    size: setSize,
    has: method(Set.prototype.has),
    get: null,
    keys: nativeKeys(Set.prototype, new Set()),
  },
  WeakMap: weakReader(method(WeakMap.prototype.has), method(WeakMap.prototype.get)),
  WeakSet: weakReader(method(WeakSet.prototype.has), null),
  // A shim's own `has` and `get` are page code.
  Shim: weakReader(() => true, null),
};

export function isWeakKind(kind: CollectionKind): boolean {
  return kind !== "Map" && kind !== "Set";
}
