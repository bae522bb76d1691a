import { MAX_MARKS } from "../../core/audit/limits.ts";
import type { Traits } from "../../core/audit/protocol.ts";
import type { Implementation } from "./implementation.ts";
import { type Batch, type Ledger, Trail } from "./ledger.ts";
import { clipped, Setback } from "./setback.ts";

function marksLeft({ makeKey, put, finds }: Implementation, { store, keys }: Batch): Traits["marks"] {
  const key = makeKey();
  const value = {};
  const before = Reflect.ownKeys(key);
  keys.push(key);
  put(store, key, value);
  if (!finds(store, key, value)) throw new Setback("forgetful");
  // Shims patch these two, and leave `Reflect.ownKeys` alone.
  const admitted = [...Object.getOwnPropertyNames(key), ...Object.getOwnPropertySymbols(key)];
  return Reflect.ownKeys(key)
    .filter((name) => !before.includes(name))
    .slice(0, MAX_MARKS)
    .map((name) => ({
      name: clipped(name),
      hidden: !admitted.includes(name),
      enumerable: Reflect.getOwnPropertyDescriptor(key, name)?.enumerable === true,
    }));
}

function tryKey({ put, finds }: Implementation, { store, keys }: Batch, key: object): Traits["frozenKey"] {
  const value = {};
  keys.push(key);
  try {
    put(store, key, value);
    return finds(store, key, value) ? "works" : "lost";
  } catch {
    return "throws";
  }
}

/** A frozen key that notes each id it refuses: a central cache files the value under that id all the same. */
function watchedFrozenKey({ makeKey }: Implementation, { keys }: Batch): object {
  const refuse = (name: PropertyKey, id: unknown): boolean => {
    keys.push(new Trail(undefined, [[name, id]]));
    return false;
  };
  return new Proxy(Object.freeze(makeKey()), {
    get: (key, name) => Reflect.get(key, name),
    set: (_, name, id) => refuse(name, id),
    defineProperty: (_, name, { value }) => refuse(name, value),
  });
}

function tryFrozenKey(implementation: Implementation, batch: Batch): Traits["frozenKey"] {
  // Some shims remove `Proxy`, whose traps would show their marks.
  if (
    typeof Proxy === "function" &&
    tryKey(implementation, batch, watchedFrozenKey(implementation, batch)) === "lost"
  )
    return "lost";
  return tryKey(implementation, batch, Object.freeze(implementation.makeKey()));
}

export function readTraits(implementation: Implementation, ledger: Ledger): Traits {
  return {
    hasValues: implementation.hasValues,
    marks: marksLeft(implementation, ledger.open()),
    frozenKey: tryFrozenKey(implementation, ledger.open()),
  };
}
