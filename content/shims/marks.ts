import type { ShimDesign } from "../../core/protocol/shims.ts";
import { SafeMap } from "../base/containers.ts";
import { isObject, sliceText } from "../base/intrinsics.ts";
import { internStack, printOnBudget } from "../base/stacks.ts";
import { identify } from "../values/handles.ts";
import { isElement } from "../values/nodes.ts";
import { clip } from "../values/preview.ts";
import { indexedLength, keysOf, ownDescriptor, ownValue, prototypeOf } from "../values/reflection.ts";
import { credit, holders, noteId } from "./central-caches.ts";
import {
  closeStore,
  dropEntry,
  type Entry,
  noteEntry,
  openStore,
  type ShimRecord,
  type Store,
  shimFor,
  shimStacks,
} from "./records.ts";
import { digitsIn, GENERATED_DIGITS, isMapLike } from "./shapes.ts";

/* Shims that leave the value on the key, as told by the mark alone. */

const NativeObject = Object;
const { getOwnPropertyNames } = Object;

/** The marks of each family, or the shim whose wrapped methods account for them. */
const families = new SafeMap<string, Store | ShimRecord>();

/** The marks of one shim start alike, and may go on with a number for each map. */
function familyOf(mark: string): string {
  const start = sliceText(mark, 0, 4);
  return digitsIn(start) > 0 ? "#" : start;
}

/** The design that a property proves by its shape, whoever made it. */
export function provenDesign(key: object, mark: string): ShimDesign | undefined {
  const descriptor = ownDescriptor(key, mark);
  const value: unknown = descriptor?.value;
  if (!isObject(value) || descriptor?.enumerable) return undefined;
  // A real `valueOf` takes no argument; this one takes the map's secret.
  if (mark === "valueOf") return ownValue(value, "length") === 1 ? "value-of" : undefined;
  if (indexedLength(value) === 2 && ownValue(value, 0) === key) return "pair-property";
  if (descriptor?.configurable || ownValue(NativeObject, "getOwnPropertyNames") === getOwnPropertyNames) {
    return undefined;
  }
  if (!prototypeOf(value)) return "hidden-locker";
  const names = keysOf(value);
  return ownValue(value, names[names.length - 1] ?? 0) === key ? "hidden-record" : undefined;
}

/** The record of a shim whose methods are wrapped; `global` is the one that it has as a replaced global. */
export function claimMarks(
  key: object,
  mark: string,
  design: ShimDesign,
  global?: ShimRecord,
): ShimRecord | undefined {
  const family = familyOf(mark);
  const earlier = families.get(family);
  if (earlier && "entries" in earlier) {
    const id = identify(key);
    const entry = earlier.entries.get(id);
    if (global) {
      global.facts.definedStack = earlier.shim.facts.definedStack;
      closeStore(earlier);
    } else if (entry && valuesOn(key, earlier.shim, entry) < 2) {
      // The mark that `has` left a moment ago is this same entry.
      dropEntry(earlier, id);
    }
  }
  const shim = global ?? shimFor(family, design);
  if (shim) families.set(family, shim);
  return shim;
}

/** Notes a property if a shim wrote it. `writer` is the wrapper through which it is being written now. */
export function considerMark(key: object, mark: string, writer?: object): void {
  const value = ownValue(key, mark);
  const isGenerated = digitsIn(mark) >= GENERATED_DIGITS;
  if (typeof value === "number") {
    if (isGenerated || holders.has(mark)) noteId(key, mark, writer ? printOnBudget(shimStacks, writer) : "");
    return;
  }
  const proven = provenDesign(key, mark);
  const design = proven ?? (isGenerated && value && typeof value === "object" ? "value-property" : undefined);
  if (!design || isMapLike(key)) return;
  const family = familyOf(mark);
  const shim = shimFor(family, design);
  const store = families.get(family) ?? (shim && openStore(shim));
  if (!shim || !store || !("entries" in store)) return;
  families.set(family, store);
  const { facts } = shim;
  const stack = writer ? internStack(printOnBudget(shimStacks, writer)) : null;
  const entry = noteEntry(store, key, stack);
  facts.mark ??= clip(mark);
  facts.definedStack ??= stack;
  if (!proven && !writer && isElement(key)) facts.design = "element-data";
  if (!proven) credit(shim, mark);
  if (!entry || !writer) return;
  entry.marks++;
  entry.stack = stack ?? entry.stack;
}

/** How many values a shim has on a key. */
export function valuesOn(key: object, { facts }: ShimRecord, { marks }: Entry): number {
  const { design, mark = "" } = facts;
  if (design === "value-of") return marks || 1;
  const box = ownValue(key, mark) as object;
  if (design === "hidden-locker") return keysOf(box).length;
  if (design === "hidden-record") return keysOf(box).length - 1;
  const names = keysOf(key);
  const family = familyOf(mark);
  let values = 0;
  for (let index = 0; index < names.length; index++) {
    const name = names[index];
    if (typeof name !== "string" || familyOf(name) !== family) continue;
    const value = ownValue(key, name);
    if (design === "pair-property" ? ownValue(value, 0) === key : value && digitsIn(name) > 2) values++;
  }
  return values;
}
