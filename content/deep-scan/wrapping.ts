import { apply, bare, define, NativeProxy, quietly } from "../base/intrinsics.ts";
import { ownValue } from "./reading.ts";

export type Undo = () => void;

export interface Call {
  self: unknown;
  args: unknown[];
  result: unknown;
  /** For `printStack`. */
  boundary: object;
}

/** Tells `observe` of each call of an own method that returns, until undone. */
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
  function trap(target: () => unknown, self: unknown, args: unknown[]): unknown {
    const result = apply(target, self, args);
    quietly(() => state.observe?.({ self, args, result, boundary: trap }));
    return result;
  }
  return new NativeProxy(original, bare({ apply: trap }));
}
