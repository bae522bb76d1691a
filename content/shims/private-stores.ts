import type { PrivateStore } from "../../core/protocol/shims.ts";
import { PROBE_GLOBAL, type ProbeApi } from "../../core/protocol/wire.ts";
import { dataOf, getPrototypeOf, hasOwn, isArray, isObject, isView, root } from "../base/intrinsics.ts";
import type { Toolkit } from "../toolkit.ts";

/*
 * Picks what may be a shim out of every object in the heap. It is evaluated for a deep scan and is no part
 * of the probe, which decides. It uses no Map or Set, since those may be hidden or be the shim.
 */

export interface Candidates {
  stores: PrivateStore[];
  /** Those whose properties show no storage, so that a debugger has to look into their closures. */
  opaque: PrivateStore[];
  /** The probe's handle for `stores`. */
  handle: number;
}

const MOST_MAPS = 2_000;
const MOST_OPAQUE = 100;
const MOST_MARKS = 20;
const GLANCED_PROPERTIES = 150;

const probe = root[PROBE_GLOBAL] as ProbeApi;

function ownValues(owner: object): unknown[] {
  return Object.keys(owner)
    .slice(0, GLANCED_PROPERTIES)
    .map((name) => dataOf(owner, name));
}

function ownerOf(value: object, name: string): object | undefined {
  for (let each: object | null = value; each && !probe.isProxy(each); each = getPrototypeOf(each)) {
    if (hasOwn(each, name)) return each;
  }
  return undefined;
}

function hasMethod(value: object, name: string): boolean {
  const owner = ownerOf(value, name);
  return owner !== undefined && typeof dataOf(owner, name) === "function";
}

function isMapLike(value: object): boolean {
  const has = (name: string): boolean => hasMethod(value, name);
  if (!has("delete") || !["get", "set", "has"].every(has) || ["forEach", "keys"].some(has)) return false;
  const method = dataOf(ownerOf(value, "has") as object, "has");
  const { sourceOf, undisguised } = probe.toolkit as Toolkit;
  return !sourceOf(undisguised(method)).endsWith("[native code] }") && !probe.owns(value);
}

/** An object from another origin throws at any look. */
function select(objects: readonly object[], passes: (value: object) => unknown): object[] {
  return objects.filter((value) => {
    try {
      return !probe.isProxy(value) && !isArray(value) && !isView(value) && passes(value);
    } catch {
      return false;
    }
  });
}

function findMaps(objects: readonly object[]): object[] {
  const maps = select(objects, isMapLike).slice(0, MOST_MAPS);
  // A map that hands on to an inner one stands for both.
  const inner = maps.flatMap(ownValues).filter(isObject);
  return maps.filter((map) => !inner.includes(map));
}

/** The names under which elements bear a number. */
function findIdMarks(objects: readonly object[], known: readonly string[]): string[] {
  const marks = [...known];
  for (const element of select(objects, (value) => ownerOf(value, "tagName") === root.Element?.prototype)) {
    for (const name of Reflect.ownKeys(element)) {
      const isId =
        typeof name === "string" && /\D\d{3}/.test(name) && typeof dataOf(element, name) === "number";
      if (isId && marks.length < MOST_MARKS && !marks.includes(name)) marks.push(name);
    }
  }
  return marks;
}

function findCaches(objects: readonly object[], marks: readonly string[]): PrivateStore[] {
  if (marks.length === 0) return [];
  const keepsMark = (value: object, names: readonly unknown[]): boolean => {
    const values = ownValues(value);
    return values.some((each) => names.includes(each)) && values.some(isObject);
  };
  const holders = select(objects, (value) => keepsMark(value, marks));
  return marks.flatMap((mark) => {
    const holder = holders.find((each) => keepsMark(each, [mark]));
    if (!holder) return [];
    return { holder, mark, marked: select(objects, (value) => typeof dataOf(value, mark) === "number") };
  });
}

/** `knownMarks` are ids that the probe has seen written, whose cache it has not found. */
export function findCandidates(objects: readonly object[], knownMarks: readonly string[]): Candidates {
  // Most of a large heap is plain data, which is no map, library or element.
  const behaving = select(
    objects,
    (value) => getPrototypeOf(value) !== Object.prototype || hasOwn(value, "delete"),
  );
  const maps = findMaps(behaving).map((holder) => ({ holder }));
  const libraries = select(
    behaving,
    (value) => typeof value === "function" && ownValues(value).some((each) => typeof each === "string"),
  ).map((holder) => ({ holder }));
  const caches = findCaches(objects, findIdMarks(behaving, knownMarks));
  const stores = [...maps, ...libraries, ...caches].map((store) => Object.setPrototypeOf(store, null));
  const opaque = maps.filter(({ holder }) => ownValues(holder).every((value) => typeof value !== "object"));
  return { stores, opaque: opaque.slice(0, MOST_OPAQUE), handle: probe.handle(stores) };
}
