import { allowance } from "../base/budget.ts";
import { List } from "../base/containers.ts";
import { disguise, wrapConstructor, wrapMethod } from "../base/disguise.ts";
import {
  type AnyFunction,
  apply,
  construct,
  dataOf,
  hasOwn,
  quietly,
  root,
  sliceText,
} from "../base/intrinsics.ts";
import { functionName, ownValue, sourceOf } from "../values/reflection.ts";

/** Is told of a call that returned. `wrapper` is the boundary for its stack. */
export type See = (self: never, args: never, wrapper: object, result: never) => unknown;

/** Runs ahead of each call. */
type Before = (() => void) | undefined;

/** zone.js keeps what it has patched under this prefix. */
export const ZONE = "__zone_symbol__";
export const eventTargets = EventTarget.prototype;
/** A worker inherits its timers. */
export const timerScope = prototypeNamed("WorkerGlobalScope") ?? root;

let belowZone: List<{ owner: object; key: string; see: See; before: Before }> | undefined = new List();
let isInZone = false;

export function prototypeNamed(name: string): object | undefined {
  return ownValue(root[name], "prototype") as object | undefined;
}

/** Is the same for closures of one function, and seldom for others. */
export function codeOf(callback: unknown): string {
  const source = sourceOf(callback);
  return `${functionName(callback)} ${source.length} ${sliceText(source, 0, 100)}`;
}

const firstThree = (first: unknown, second: unknown, third: unknown): unknown[] => [first, second, third];

/** A read past the end of `args` would go up to `Object.prototype`, where a page may have put a getter. */
export function padded(args: unknown[]): never {
  return apply(firstThree, undefined, args) as never;
}

function wrapCalls(
  owner: object | undefined,
  key: string,
  see: See,
  before: Before,
  isOverZone?: true,
): void {
  wrapMethod(owner, key, (native) => {
    const { wrapper }: { wrapper: AnyFunction } = {
      wrapper(this: unknown, ...args: unknown[]): unknown {
        before?.();
        const result = isOverZone ? throughZone(native, this, args) : apply(native, this, args);
        // As `quietly`, without a closure for each call.
        try {
          watchAboveZone();
          if (!isInZone) see(this as never, padded(args), wrapper, result as never);
        } catch {}
        return result;
      },
    };
    return wrapper;
  });
}

function throughZone(patch: AnyFunction, self: unknown, args: unknown[]): unknown {
  isInZone = true;
  try {
    return apply(patch, self, args);
  } finally {
    isInZone = false;
  }
}

/** zone.js hands the browser callbacks of its own, one for many listeners, so the page's are seen above its patches. */
export function watchAboveZone(): void {
  if (!belowZone || !hasOwn(eventTargets, `${ZONE}addEventListener`)) return;
  for (const { owner, key, see, before } of belowZone) {
    if (!hasOwn(owner, ZONE + key)) continue;
    wrapCalls(owner, key, see, before, true);
    // zone.js has its patch print as what it replaced.
    disguise(dataOf(owner, key) as object, dataOf(owner, ZONE + key) as object);
  }
  belowZone = undefined;
}

export function watchCalls(owner: object | undefined, key: string, see: See, before?: Before): void {
  wrapCalls(owner, key, see, before);
  if (owner && allowance === 1) belowZone?.push({ owner, key, see, before });
}

export function watchConstructions(name: string, see: See, owner: object = root): void {
  if (!(owner as typeof root)[name]) return;
  const wrapper: object = wrapConstructor<AnyFunction>(name, { construct: trap }, owner);

  function trap(Native: AnyFunction, args: unknown[], newTarget: AnyFunction): object {
    const made = construct(Native, args, newTarget === wrapper ? Native : newTarget);
    quietly(() => see(made as never, padded(args), trap, made as never));
    return made;
  }
}
