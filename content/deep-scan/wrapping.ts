import { apply, bare, construct, define, NativeProxy, quietly } from "../base/intrinsics.ts";
import type { List } from "./probe-toolkit.ts";
import { ownValue } from "./reflection.ts";

export type Undo = () => void;

/** The last first, since it may have wrapped what an earlier one put in place. */
export function undoAll(undos: List<Undo>): Undo {
  return () => {
    for (const undo of undos.splice(0).reverse()) undo();
  };
}

export interface Call {
  self: unknown;
  args: unknown[];
  result: unknown;
  /** For `printStack`. */
  boundary: object;
}

/** Tells `observe` of each call of an own method or constructor that returns, until undone. */
export function observeCalls(owner: object | undefined, key: string, observe: (call: Call) => void): Undo {
  const original = owner && ownValue(owner, key);
  if (!owner || typeof original !== "function") return () => {};
  // The page may keep the wrapper, which must then keep nothing.
  const state: { observe: typeof observe | null } = { observe };
  const wrapper = wrap(original, state);
  define(owner, key, { value: wrapper });
  return () => {
    state.observe = null;
    if (ownValue(owner, key) === wrapper) define(owner, key, { value: original });
  };
}

function wrap(original: object, state: { observe: ((call: Call) => void) | null }): object {
  function onCall(target: () => unknown, self: unknown, args: unknown[]): unknown {
    const result = apply(target, self, args);
    quietly(() => state.observe?.({ self, args, result, boundary: onCall }));
    return result;
  }
  function onNew(target: new () => object, args: unknown[], newTarget: object): object {
    const result = construct(target, args, newTarget === wrapper ? target : (newTarget as typeof target));
    quietly(() => state.observe?.({ self: result, args, result, boundary: onNew }));
    return result;
  }
  const wrapper: object = new NativeProxy(original, bare({ apply: onCall, construct: onNew }));
  return wrapper;
}
