import { PROBE_GLOBAL } from "../../core/protocol/wire.ts";
import { hasOwn, isObject, uncurry } from "../base/intrinsics.ts";
import { descriptorIn, forEachEntry, forEachIndex, isBuiltIn, type Kind, keysOf } from "./reflection.ts";

type ValueVisitor = (value: unknown, key: unknown) => void;

const FEWEST_GLOBALS = 50;
const isEnumerable = uncurry(Object.prototype.propertyIsEnumerable);

/** A getter is a closure, which can keep as much alive as a value does. */
function visitProperty(holder: object, key: PropertyKey, visit: ValueVisitor): void {
  const descriptor = descriptorIn(holder, key);
  if (!descriptor) return;
  visit(hasOwn(descriptor, "value") ? descriptor.value : (descriptor.get ?? descriptor.set), key);
}

function isInterfaceOrProbe(global: object, key: PropertyKey): boolean {
  return (
    key === PROBE_GLOBAL || (typeof key === "string" && key >= "A" && key < "[" && !isEnumerable(global, key))
  );
}

/** Without `quietly`, whose closure for each object of a heap takes a tenth of a survey. */
function isBuiltInOrUnreadable(holder: object): boolean {
  try {
    return isBuiltIn(holder);
  } catch {
    return true;
  }
}

/** The browser makes its built-ins when they are first looked at, so a look at them all would fill the heap. */
function forEachProperty(holder: object, visit: ValueVisitor): void {
  if (isBuiltInOrUnreadable(holder)) return;
  const keys = keysOf(holder);
  const isGlobal = keys.length > FEWEST_GLOBALS && hasOwn(holder, "globalThis");
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as PropertyKey;
    if (isGlobal && isInterfaceOrProbe(holder, key)) continue;
    // Reading these two of a function walks the stack.
    if (typeof holder === "function" && (key === "arguments" || key === "caller")) continue;
    visitProperty(holder, key, visit);
  }
}

/** Each value that `holder` has in a way that a script can see, with the key that leads there. */
export function forEachValue(holder: object, kind: Kind, visit: ValueVisitor): void {
  if (kind === "Array") forEachIndex(holder as unknown[], (index) => visitProperty(holder, index, visit));
  else if (kind !== "opaque") forEachProperty(holder, visit);
  if (kind !== "Map" && kind !== "Set") return;
  forEachEntry(holder, kind, (value, key) => {
    if (kind === "Map") visit(key, undefined);
    visit(value, key);
  });
}

export function forEachReference(
  holder: object,
  kind: Kind,
  visit: (to: object, key: unknown) => void,
): void {
  forEachValue(holder, kind, (value, key) => {
    if (isObject(value)) visit(value, key);
  });
}
