import { getPrototypeOf, hasOwn, isObject, root } from "../../base/intrinsics.ts";
import { matches } from "../../base/patterns.ts";
import type { Scan } from "../growth/detector.ts";
import { hasPrivateFields, type Work } from "../hidden-slots.ts";
import { behindProxies, type List, listWith, probe } from "../probe-toolkit.ts";
import {
  descriptorIn,
  isBuiltIn,
  isNativeSource,
  isUnproxied,
  kindOf,
  ownValue,
  sizeOf,
  sourceOf,
} from "../reflection.ts";

/* What a name in one of the page's functions stands for, found without running any of them. */

export interface Resolved {
  value?: unknown;
  /** Instead of a value, where that is computed. */
  getter?: object;
  /** The value is the target of what the code sees. */
  isProxied?: boolean;
  /** The object that has it. */
  owner: object | null;
}

/** Its one `return` gives a member, whatever it does first: a ref's getter notes who reads it. */
const FORWARDING_GETTER =
  /^(?:(?!\breturn\b).)*return\s+(?:[^;{}]*,\s*)?this\.(#?[\w$]+)(?:\.(#?[\w$]+))?\s*;?\s*\}$/s;
const DEEPEST_GETTER = 3;

function resolved(value: unknown, owner: object | null): Resolved | undefined {
  if (!isObject(value)) return value === undefined ? undefined : { value, owner };
  return { value: behindProxies(value), isProxied: probe.isProxy(value), owner };
}

/** `fn` must have been opened. */
export function lookUpVariable(fn: object, name: string, { opener }: Scan): Resolved | undefined {
  if (name === "window" || name === "globalThis" || name === "self") return resolved(root, null);
  const scope = opener.internalsOf(fn)?.scopes.find(({ variables }) => hasOwn(variables, name));
  return resolved(ownValue(scope?.variables ?? root, name), null);
}

/**
 * On the first of `owners` that has it. A holder comes before the object that wraps it, and so its built-in
 * `delete` or `constructor` gives way to that object's own.
 */
export function* lookUpMember(
  owners: List<unknown>,
  name: string,
  scan: Scan,
  depth = 0,
): Work<Resolved | undefined> {
  const objects = owners.filter(isObject) as List<object>;
  yield* scan.heap.vet(objects);
  let builtIn: Resolved | undefined;
  for (const owner of objects.filter((each) => !probe.isProxy(each))) {
    const found = yield* name[0] === "#"
      ? privateMember(owner, name, scan)
      : publicMember(owner, name, scan, depth);
    if (typeof found?.value === "function" && isBuiltIn(found.value)) builtIn ??= found;
    else if (found) return found;
  }
  return builtIn;
}

/** Whether it is a plain object without that member, as options are that leave a setting out. It must have been vetted. */
export function lacks(owner: unknown, name: string): boolean {
  return isUnproxied(owner) && getPrototypeOf(owner) === Object.prototype && !hasOwn(owner, name);
}

function inheritedDescriptor(owner: object, name: string): PropertyDescriptor | undefined {
  for (let each: object | null = owner; each && !probe.isProxy(each); each = getPrototypeOf(each)) {
    const descriptor = descriptorIn(each, name);
    if (descriptor) return descriptor;
  }
  return undefined;
}

/** A getter that only hands on a member, as `get size() { return this.map.size }` does, has that member's value. */
function* publicMember(owner: object, name: string, scan: Scan, depth: number): Work<Resolved | undefined> {
  const descriptor = inheritedDescriptor(owner, name);
  if (!descriptor || hasOwn(descriptor, "value")) return resolved(descriptor?.value, owner);
  const getter = descriptor.get;
  if (!getter || depth > DEEPEST_GETTER) return undefined;
  const source = sourceOf(getter);
  if (isNativeSource(source)) {
    const kind = kindOf(owner);
    const isSize = depth > 0 && name === "size" && (kind === "Map" || kind === "Set");
    return isSize ? resolved(sizeOf(owner, kind), owner) : undefined;
  }
  const path = matches(FORWARDING_GETTER, source);
  let found: Resolved | undefined = path ? resolved(owner, null) : undefined;
  for (let part = 1; path && part < path.length && path[part]; part++)
    found = yield* lookUpMember(listWith(found?.value), path[part] as string, scan, depth + 1);
  return found?.value === undefined ? { getter, owner } : { ...found, owner };
}

function* privateMember(owner: object, name: string, { opener }: Scan): Work<Resolved | undefined> {
  if (!hasPrivateFields(owner)) return undefined;
  yield* opener.open(listWith(owner));
  const internals = opener.internalsOf(owner);
  const value =
    internals?.fields.get(name) ?? internals?.primitives.get(name) ?? internals?.methods.get(name);
  return resolved(value, owner);
}
