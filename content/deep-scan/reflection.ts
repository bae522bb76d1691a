import { MAX_TEXT_CHARACTERS, type NativeKind } from "../../core/protocol/wire.ts";
import {
  type AnyFunction,
  getPrototypeOf,
  getterOf,
  hasOwn,
  indexInText,
  isArray,
  isObject,
  isView,
  ownKeys,
  quietly,
  root,
  sliceText,
  uncurry,
} from "../base/intrinsics.ts";
import {
  behindProxies,
  List,
  listFrom,
  NativeWeakSet,
  nativeSourceOf,
  probe,
  SafeMap,
  SafeSet,
  SafeWeakMap,
  undisguised,
} from "./probe-toolkit.ts";

/** Reads any object that is not a Proxy, without running a getter. */

/** An `opaque` object has keys that the browser makes up, as a NodeList or a typed array does. */
export type Kind = NativeKind | "Array" | "Object" | "function" | "node" | "opaque";

export type EntryVisitor = (value: unknown, key: unknown) => void;

/** Past this many more holes than elements, listing an array's keys beats counting up to its length. */
const MOST_HOLES = 1_000;

const { getOwnPropertyDescriptor } = Reflect;
const { getOwnPropertyNames, getOwnPropertySymbols } = Object;
const { toStringTag: TO_STRING_TAG } = Symbol;
const mapSize = getterOf<number>(SafeMap.prototype, "size");
const setSize = getterOf<number>(SafeSet.prototype, "size");
const eachOfMap = uncurry(SafeMap.prototype.forEach as AnyFunction);
const eachOfSet = uncurry(SafeSet.prototype.forEach as AnyFunction);
const nodeType = getterOf<number>(root.Node?.prototype, "nodeType");
const isClosed = getterOf<boolean>(root, "closed");
export const isConnected = getterOf<boolean>(root.Node?.prototype, "isConnected");
export const parentNode = getterOf<object | null>(root.Node?.prototype, "parentNode");
export const firstChild = getterOf<object | null>(root.Node?.prototype, "firstChild");
export const nextSibling = getterOf<object | null>(root.Node?.prototype, "nextSibling");
export const tagOf = getterOf<string>(root.Element?.prototype, "localName");
export const mapGet: (map: object, key: unknown) => unknown = uncurry(SafeMap.prototype.get as AnyFunction);

/** The page's `Promise` may be a library's. */
export const promisePrototype = getPrototypeOf((async (): Promise<void> => {})()) as object;

const brandTests = new SafeMap<Kind, AnyFunction>()
  .set("node", nodeType)
  .set("Map", mapSize)
  .set("Set", setSize)
  .set("WeakMap", uncurry(SafeWeakMap.prototype.has as AnyFunction))
  .set("WeakSet", uncurry(NativeWeakSet.prototype.has as AnyFunction));

const kindsByPrototype = new SafeWeakMap<object, Kind>().set(Object.prototype, "Object");

/** Not by the page's `toString`, with which monitors and polyfills pass their functions off as others. */
export function sourceOf(fn: object): string {
  return nativeSourceOf(undisguised(fn));
}

export function clip(text: string, most = MAX_TEXT_CHARACTERS): string {
  return text.length > most ? `${sliceText(text, 0, most)}…` : text;
}

/** It throws for another origin's window, and for a module's export that is not initialised. */
export function descriptorIn(owner: object, key: PropertyKey): PropertyDescriptor | undefined {
  try {
    return getOwnPropertyDescriptor(owner, key);
  } catch {
    return undefined;
  }
}

export function ownValue(owner: object, key: PropertyKey): unknown {
  const descriptor = descriptorIn(owner, key);
  return descriptor && hasOwn(descriptor, "value") ? descriptor.value : undefined;
}

/** V8 keeps a list of a plain object's names, so two calls take a third of the time of `ownKeys`. */
function allKeysOf(owner: object): (string | symbol)[] {
  const hasOnlyNames = typeof owner === "object" && getOwnPropertySymbols(owner).length === 0;
  return hasOnlyNames ? getOwnPropertyNames(owner) : ownKeys(owner);
}

/** A window's numbered keys are its frames, which are counted as such. */
export function keysOf(owner: object): ArrayLike<string | symbol> {
  try {
    const keys = allKeysOf(owner);
    return owner === root
      ? listFrom(keys).filter((key) => typeof key !== "string" || `${+key}` !== key)
      : keys;
  } catch {
    return [];
  }
}

export function nameOf(fn: object): string {
  const name = ownValue(fn, "name");
  return typeof name === "string" ? clip(name, 60) : "";
}

export function isNativeSource(source: string): boolean {
  return source.length < 120 && indexInText(source, "[native code]") >= 0;
}

/** The function that a prototype names as its constructor. */
export function constructorOf(prototype: object | null): object | null {
  const made = prototype && !probe.isProxy(prototype) ? ownValue(prototype, "constructor") : null;
  return typeof made === "function" ? behindProxies(made) : null;
}

/** The name of a prototype's class, unless that is a built-in one. */
export function pageClassOf(prototype: object | null): string | null {
  const made = constructorOf(prototype);
  return made && !isNativeSource(sourceOf(made)) ? nameOf(made) : null;
}

function isIndexedByBrowser(prototype: object): boolean {
  for (let each: object | null = prototype; each && !probe.isProxy(each); each = getPrototypeOf(each)) {
    const made = hasOwn(each, "length") && constructorOf(each);
    if (made && isNativeSource(sourceOf(made))) return true;
  }
  return false;
}

function inheritsBrand(prototype: object): boolean {
  for (let each: object | null = prototype; each && !probe.isProxy(each); each = getPrototypeOf(each)) {
    if ((hasOwn(each, "has") || hasOwn(each, "nodeType")) && isBuiltIn(each)) return true;
  }
  return false;
}

export function kindOf(value: object): Kind {
  if (typeof value === "function") return "function";
  if (isArray(value)) return "Array";
  const prototype = getPrototypeOf(value);
  if (!prototype) return "Object";
  const known = kindsByPrototype.get(prototype);
  if (known === "Object") return known;
  // A subclass's prototype inherits from Map's or Element's without being either.
  if (hasOwn(value, "constructor")) return "Object";
  if (known) return known;
  // Another frame's window has a thousand built-ins, and its own hunt.
  const isOtherWindow =
    prototype !== getPrototypeOf(root) && hasOwn(value, "window") && isWindowOrNode(value);
  let kind: Kind = isOtherWindow || isView(value) || isIndexedByBrowser(prototype) ? "opaque" : "Object";
  brandTests.forEach((test, tested) => {
    if (quietly(() => test(value)) !== undefined) kind = tested;
  });
  // Nor is what `Object.create(Map.prototype)` makes a Map, so only a pass says anything of the others.
  if (kind !== "Object" || !inheritsBrand(prototype)) kindsByPrototype.set(prototype, kind);
  return kind;
}

export function isUnproxied(value: unknown): value is object {
  return isObject(value) && !probe.isProxy(value);
}

export function isCollection(kind: Kind): boolean {
  return kind === "Map" || kind === "Set" || isWeak(kind);
}

export function isWeak(kind: Kind): kind is "WeakMap" | "WeakSet" {
  return kind === "WeakMap" || kind === "WeakSet";
}

/** Of any frame. These checks run no trap, and fail for a Proxy. */
export function isWindowOrNode(value: object): boolean {
  return (
    typeof value === "object" &&
    !quietly(() => isArray(value)) &&
    (quietly(() => isClosed(value)) ?? quietly(() => nodeType(value))) !== undefined
  );
}

export function isPromise(value: object): boolean {
  return getPrototypeOf(value) === promisePrototype;
}

export function isElement(value: object): boolean {
  return kindOf(value) === "node" && quietly(() => nodeType(value)) === 1;
}

export function isRemovedElement(value: object): boolean {
  return isElement(value) && !isConnected(value);
}

/** An element, text or comment that is in no document. */
export function isRemovedNode(value: object): boolean {
  if (kindOf(value) !== "node") return false;
  const type = quietly(() => nodeType(value));
  return (type === 1 || type === 3 || type === 8) && !isConnected(value);
}

/** `<div>`, `#text` or `#comment` */
export function nodeLabel(node: object): string {
  if (isElement(node)) return `<${clip(tagOf(node), 60)}>`;
  return nodeType(node) === 3 ? "#text" : "#comment";
}

export function forEachIndex(array: unknown[], visit: (index: number) => void): void {
  const { length } = array;
  let index = 0;
  for (let excessHoles = 0; index < length && excessHoles < MOST_HOLES; index++) {
    const present = hasOwn(array, index);
    excessHoles += present ? -1 : 1;
    if (present) visit(index);
  }
  if (index === length) return;
  const keys = keysOf(array);
  for (let place = 0; place < keys.length; place++) {
    const key = keys[place];
    if (typeof key === "string" && +key >= index) visit(+key);
  }
}

/** A `<select>` or `<form>` has its controls as properties, which the browser keeps up. */
function entryKeysOf(holder: object, kind: Kind): ArrayLike<string | symbol> {
  const keys = keysOf(holder);
  if (kind !== "node" || !hasOwn(holder, 0)) return keys;
  return listFrom(keys).filter((key) => !isWindowOrNode(ownValue(holder, key) as object));
}

/** An array's elements, a collection's entries, or else own properties. A Set's members have no key. */
export function forEachEntry(holder: object, kind: Kind, visit: EntryVisitor): void {
  if (kind === "Array") {
    forEachIndex(holder as unknown[], (index) => visit(ownValue(holder, index), index));
  } else if (kind === "Map") quietly(() => eachOfMap(holder, visit));
  else if (kind === "Set") quietly(() => eachOfSet(holder, (member: unknown) => visit(member, undefined)));
  else if (kind !== "opaque" && !isWeak(kind)) {
    const keys = entryKeysOf(holder, kind);
    for (let index = 0; index < keys.length; index++) {
      visit(ownValue(holder, keys[index] as PropertyKey), keys[index]);
    }
  }
}

/** How many entries `forEachEntry` visits. */
export function sizeOf(holder: object, kind: Kind): number {
  if (kind === "Map" || kind === "Set")
    return quietly(() => (kind === "Map" ? mapSize : setSize)(holder)) ?? 0;
  if (kind !== "Array") return kind === "opaque" || isWeak(kind) ? 0 : entryKeysOf(holder, kind).length;
  let size = 0;
  if ((holder as unknown[]).length > 0) forEachIndex(holder as unknown[], () => void size++);
  return size;
}

/** What tells a holder's entries apart: an array's or Set's values, and otherwise keys. */
export function identityOf(value: unknown, key: unknown, kind: Kind): unknown {
  return kind === "Array" || kind === "Set" ? value : key;
}

export function identitiesIn(holder: object, kind: Kind): List<unknown> {
  const identities = new List<unknown>();
  forEachEntry(holder, kind, (value, key) => identities.push(identityOf(value, key, kind)));
  return identities;
}

/** A built-in function or prototype. Bound functions print as native too. */
export function isBuiltIn(value: object): boolean {
  if (typeof value === "function")
    return isNativeSource(sourceOf(value)) && sliceText(nameOf(value), 0, 6) !== "bound ";
  const made = hasOwn(value, "constructor") && constructorOf(value);
  return !!made && isBuiltIn(made);
}

/** A promise, a generator, a weak collection or one of the browser's objects: its class names itself by a tag. */
export function hasInternalState(value: object): boolean {
  const kind = kindOf(value);
  if (kind === "Array" || kind === "Map" || kind === "Set") return false;
  for (let each = getPrototypeOf(value); each && !probe.isProxy(each); each = getPrototypeOf(each)) {
    if (hasOwn(each, TO_STRING_TAG)) return true;
  }
  return false;
}
