import { NATIVE_KINDS, type NativeKind } from "../../core/protocol/wire.ts";
import { undisguised, wrapConstructor, wrapMethod } from "../base/disguise.ts";
import {
  type AnyFunction,
  apply,
  bare,
  construct,
  dataOf,
  isArray,
  NativeProxy,
  quietly,
  root,
  uncurry,
} from "../base/intrinsics.ts";
import { brandOf, isNativeKind, mapSize, setSize } from "../values/brands.ts";
import { isProxy } from "../values/proxies.ts";
import { isWeakKind, readers } from "./readers.ts";
import {
  additions,
  creations,
  recordAddition,
  recordCreation,
  recording,
  recordMilestone,
  weakAdditions,
} from "./recording.ts";

/*
 * The hot paths. Each wrapper is written out, because closures of one function share the engine's type
 * feedback, and a shared one could not be inlined. They make no closure, which would cost an allocation.
 */

type Constructor = new (...args: unknown[]) => object;
type Add = (collection: object, key: unknown, value?: unknown) => unknown;

/** The largest number that the engine stores without allocating. */
const SKIP_ALL = 2 ** 30 - 1;
const SET_COMPOSITIONS = ["union", "intersection", "difference", "symmetricDifference"];

const setPrototype = Set.prototype;
const nativeAdd: AnyFunction = setPrototype.add;
const addNatively: Add = uncurry(nativeAdd);

/** Above zero while a constructor fills a Map or Set from an iterable, which is no growth. */
let filling = 0;

/** The engine inlines no Proxy. It would otherwise compile all of the recording into the page's hot loops. */
function outOfLine<Slow extends AnyFunction>(slow: Slow): Slow {
  return new NativeProxy<Slow>(slow, bare({}));
}

/** Whether a new entry would take a collection of this size to a milestone. */
function isAtMilestone(size: number): boolean {
  return ((size + 1) & (size + 2)) === 0 && size + 1 >= recording.lowestMilestone;
}

/** The slow way, for an addition that its budget let through or that may pass a milestone. */
function observeAdd(
  kind: NativeKind,
  add: Add,
  wrapper: object,
  self: object,
  key: unknown,
  value: unknown,
): unknown {
  const isSampled = isWeakKind(kind) || additions.skip < 0;
  const isNew = quietly(() => !readers[kind].has(self, key)) ?? false;
  const result = add(self, key, value);
  if (!isSampled) {
    if (filling === 0) quietly(() => recordMilestone(self, kind, key, wrapper));
  } else if (quietly(() => recordAddition(self, kind, key, isNew, wrapper))) {
    // biome-ignore lint/suspicious/noDebugger: this is "Break on add"; the line that adds is two frames down
    debugger;
  }
  return result;
}

const observedAdd = outOfLine(observeAdd);

/** Zero for a wrong receiver, so that the native method is the one that throws. */
function sizeOf(read: (self: unknown) => number, self: unknown): number {
  try {
    return read(self);
  } catch {
    return 0;
  }
}

function wrapMapSet(native: AnyFunction): AnyFunction {
  const add: Add = uncurry(native);
  const { set } = {
    set(this: object, key: unknown, value: unknown): unknown {
      return --additions.skip < 0 || isAtMilestone(sizeOf(mapSize, this))
        ? observedAdd("Map", add, set, this, key, value)
        : add(this, key, value);
    },
  };
  return set;
}

function wrapSetAdd(): AnyFunction {
  const { add } = {
    add(this: object, key: unknown): unknown {
      return --additions.skip < 0 || isAtMilestone(sizeOf(setSize, this))
        ? observedAdd("Set", addNatively, add, this, key, undefined)
        : addNatively(this, key);
    },
  };
  return add;
}

function wrapWeakAdd(kind: NativeKind, native: AnyFunction): AnyFunction {
  const add: Add = uncurry(native);
  const { set } = {
    set(this: object, key: unknown, value: unknown): unknown {
      return --weakAdditions.skip < 0 ? observedAdd(kind, add, set, this, key, value) : add(this, key, value);
    },
  };
  return set;
}

function wrapGetOrInsert(kind: NativeKind, native: AnyFunction): AnyFunction {
  const add: Add = uncurry(native);
  const budget = kind === "Map" ? additions : weakAdditions;
  const { insert } = {
    insert(this: object, key: unknown, value: unknown): unknown {
      return --budget.skip < 0 || (kind === "Map" && isAtMilestone(sizeOf(mapSize, this)))
        ? observedAdd(kind, add, insert, this, key, value)
        : add(this, key, value);
    },
  };
  return insert;
}

const created = outOfLine(
  (made: object, kind: NativeKind, wrapper: object, subclass?: object, sampled: boolean = true): void => {
    quietly(() => recordCreation(made, kind, wrapper, subclass, sampled));
  },
);

/** For a collection that arrives with entries: a large one is recorded even in a burst. */
function createdFull(made: object, kind: NativeKind, wrapper: object, subclass?: object): void {
  if (--creations.skip < 0) created(made, kind, wrapper, subclass);
  else if (!isWeakKind(kind) && readers[kind].size(made) >= recording.lowestMilestone) {
    created(made, kind, wrapper, subclass, false);
  }
}

/** With `add` wrapped, the engine's own fast way to fill a Set from an array is off. */
function fillsLikeNative(items: unknown): items is unknown[] {
  return !isProxy(items) && isArray(items) && undisguised(dataOf(setPrototype, "add")) === nativeAdd;
}

function filledSet(set: object, items: unknown[]): object {
  for (const item of items) addNatively(set, item);
  return set;
}

function wrapCollection(kind: NativeKind): void {
  const wrapper = wrapConstructor<Constructor>(kind, { construct: trap });

  function trap(Native: Constructor, args: unknown[], newTarget: object): object {
    if (args.length === 0 && newTarget === wrapper) {
      const empty = new Native();
      if (--creations.skip < 0) created(empty, kind, trap);
      return empty;
    }
    const subclass = newTarget === wrapper ? undefined : (newTarget as Constructor);
    let made: object;
    const { skip } = additions;
    additions.skip = SKIP_ALL;
    filling++;
    try {
      made =
        kind === "Set" && !subclass && fillsLikeNative(args[0])
          ? filledSet(new Native(), args[0])
          : construct(Native, args, subclass ?? Native);
    } finally {
      filling--;
      additions.skip = skip;
    }
    createdFull(made, kind, trap, subclass);
    return made;
  }
}

/** For functions that make a collection without calling a constructor. */
function wrapFactory(native: AnyFunction): AnyFunction {
  const { make } = {
    make(this: unknown, ...args: unknown[]): unknown {
      const made = apply(native, this, args);
      const brand = brandOf(made);
      if (isNativeKind(brand)) createdFull(made, brand, make);
      return made;
    },
  };
  return make;
}

export function watchCollections(): void {
  wrapMethod(Map.prototype, "set", wrapMapSet);
  wrapMethod(Set.prototype, "add", wrapSetAdd);
  wrapMethod(WeakMap.prototype, "set", (native) => wrapWeakAdd("WeakMap", native));
  wrapMethod(WeakSet.prototype, "add", (native) => wrapWeakAdd("WeakSet", native));
  for (const name of ["getOrInsert", "getOrInsertComputed"]) {
    wrapMethod(Map.prototype, name, (native) => wrapGetOrInsert("Map", native));
    wrapMethod(WeakMap.prototype, name, (native) => wrapGetOrInsert("WeakMap", native));
  }
  for (const name of SET_COMPOSITIONS) wrapMethod(Set.prototype, name, wrapFactory);
  wrapMethod(Map, "groupBy", wrapFactory);
  wrapMethod(root, "structuredClone", wrapFactory);
  for (const kind of NATIVE_KINDS) wrapCollection(kind);
}
