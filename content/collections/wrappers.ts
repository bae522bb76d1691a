import { NATIVE_KINDS, type NativeKind } from "../../core/protocol/wire.ts";
import { undisguised, wrapConstructor, wrapMethod } from "../base/disguise.ts";
import {
  type AnyFunction,
  apply,
  construct,
  descriptorOf,
  isArray,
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

function observedAdd(
  kind: NativeKind,
  add: Add,
  wrapper: object,
  self: object,
  key: unknown,
  value: unknown,
): unknown {
  const isNew = quietly(() => !readers[kind].has(self, key)) ?? false;
  const result = add(self, key, value);
  // biome-ignore lint/suspicious/noDebugger: this is "Break on add"; the line that adds is two frames down
  if (quietly(() => recordAddition(self, kind, key, isNew, wrapper))) debugger;
  return result;
}

function passedMilestone(self: object, kind: NativeKind, key: unknown, wrapper: object): void {
  if (filling === 0) quietly(() => recordMilestone(self, kind, key, wrapper));
}

function wrapMapSet(native: AnyFunction): AnyFunction {
  const add: Add = uncurry(native);
  const { set } = {
    set(this: object, key: unknown, value: unknown): unknown {
      if (--additions.skip < 0) return observedAdd("Map", add, set, this, key, value);
      add(this, key, value);
      const size = mapSize(this);
      if ((size & (size + 1)) === 0 && size >= recording.lowestMilestone)
        passedMilestone(this, "Map", key, set);
      return this;
    },
  };
  return set;
}

function wrapSetAdd(): AnyFunction {
  const { add } = {
    add(this: object, key: unknown): unknown {
      if (--additions.skip < 0) return observedAdd("Set", addNatively, add, this, key, undefined);
      addNatively(this, key);
      const size = setSize(this);
      if ((size & (size + 1)) === 0 && size >= recording.lowestMilestone)
        passedMilestone(this, "Set", key, add);
      return this;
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
      if (--budget.skip < 0) return observedAdd(kind, add, insert, this, key, value);
      const result = add(this, key, value);
      const size = kind === "Map" ? mapSize(this) : 0;
      if ((size & (size + 1)) === 0 && size >= recording.lowestMilestone)
        passedMilestone(this, kind, key, insert);
      return result;
    },
  };
  return insert;
}

function created(made: object, kind: NativeKind, wrapper: object, subclass?: object, sampled = true): void {
  quietly(() => recordCreation(made, kind, wrapper, subclass, sampled));
}

/** For a collection that arrives with entries: a large one is recorded even in a burst. */
function createdFull(made: object, kind: NativeKind, wrapper: object, subclass?: object): void {
  if (--creations.skip < 0) created(made, kind, wrapper, subclass);
  else if (!isWeakKind(kind) && readers[kind].size(made) >= recording.lowestMilestone) {
    created(made, kind, wrapper, subclass, false);
  }
}

/** With `add` wrapped, the engine's own fast way to fill a Set from an array is off. */
function fillsLikeNative(items: unknown): items is unknown[] {
  return (
    !isProxy(items) && isArray(items) && undisguised(descriptorOf(setPrototype, "add")?.value) === nativeAdd
  );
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
