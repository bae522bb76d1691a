import type { HolderCode, ReadFunction } from "../../../core/hunt/deep-protocol.ts";
import { CODE_LIMITS } from "../../../core/hunt/limits.ts";
import { MAX_TEXT_CHARACTERS } from "../../../core/protocol/wire.ts";
import { getPrototypeOf, hasOwn, isObject, root } from "../../base/intrinsics.ts";
import { matches } from "../../base/patterns.ts";
import type { Scan } from "../growth/detector.ts";
import { hasPrivateFields, type Work } from "../hidden-slots.ts";
import { behindProxies, List, listWith, probe, SafeMap, SafeSet } from "../probe-toolkit.ts";
import { forEachReference } from "../references.ts";
import { descriptorIn, isNativeSource, kindOf, ownValue, sizeOf, sourceOf } from "../reflection.ts";
import type { AddingFunction } from "./adding-functions.ts";

/** A timer's callback, and the id of its `ResourceSite`. */
export interface TimerCallback {
  callback: object;
  site: number;
}

/** What all holders of a conclusion share. */
export interface CodeContext {
  scan: Scan;
  /** The position in the conclusion of each holder that grows. */
  growths: SafeMap<unknown, number>;
  timers: List<TimerCallback>;
  ticketOf(fn: object): number;
}

interface Resolved {
  value: unknown;
  /** The object that has it. */
  owner: object | null;
}

/** A name, or a further member with its dot. A comment's full stop and a spread lead to no member. */
const NAME_OR_MEMBER = /(\??(?<!\.)\.)?(#?[A-Za-z_$][\w$]*)\s*/g;
/** Only a function that counts, removes or hands on can be part of a bound. */
const WORTH_READING =
  /length|size|count|delete|shift|splice|pop|slice|clear|filter|evict|trim|prune|remove|flush|expire|revoke|close|terminate|disconnect|cancel/i;
/** So can a short one that starts a holder afresh or reads the clock. Many long ones do that in passing. */
const RESETS_OR_TIMES = /\.now\(|=\s*(?:\[\]|\{\}|Object\.create|new (?:Map|Set))/;
const SHORT_SOURCE = 200;
const FORWARDING_GETTER = /^[^{]*\{\s*return\s+this\.(#?[\w$]+)(?:\.(#?[\w$]+))?\s*;?\s*\}$/;
const DEEPEST_CALL = 3;

function isWorthReading(source: string): boolean {
  return !!(
    matches(WORTH_READING, source) ||
    (source.length <= SHORT_SOURCE && matches(RESETS_OR_TIMES, source))
  );
}

/** Reads the functions around one holder, and looks up what their names stand for. `core` judges them. */
class CodeReader {
  readonly functions = new List<ReadFunction>();
  readonly #read = new List<object>();
  /** The functions that have been read again, with the `this` that a caller gives them. */
  readonly #corrected = new SafeSet<object>();
  readonly #owners: List<object>;
  readonly #context: CodeContext;

  constructor(owners: List<object>, context: CodeContext) {
    this.#owners = owners;
    this.#context = context;
  }

  /** `selves` are the objects that `this` may be, the likeliest first. Answers with a position in `functions`. */
  *read(fn: object, selves: List<object>, depth = 0): Work<number | undefined> {
    const known = this.#read.indexOf(fn);
    if (known >= 0) return known;
    const source = sourceOf(fn);
    if (
      this.#read.length >= CODE_LIMITS.functions ||
      source.length > CODE_LIMITS.characters ||
      isNativeSource(source)
    )
      return undefined;
    yield* this.#context.scan.opener.open(listWith(fn));
    this.#read.push(fn);
    return yield* this.#lookUpNames(fn, selves, depth);
  }

  /** The path to a holder may pass its owner by. Then only a caller shows what `this` is. */
  *#readMethod(fn: object, owner: object, depth: number): Work<number | undefined> {
    const wasMisread =
      this.#read.includes(fn) &&
      !this.#corrected.has(fn) &&
      !this.#owners.includes(owner) &&
      refersTo(owner, this.#owners.slice(0, 1));
    if (!wasMisread) return yield* this.read(fn, listWith(owner), depth);
    this.#corrected.add(fn);
    return yield* this.#lookUpNames(fn, listWith(owner), 0);
  }

  *#lookUpNames(fn: object, selves: List<object>, depth: number): Work<number> {
    const source = sourceOf(fn);
    const index = this.#read.indexOf(fn);
    const values = new List<ReadFunction["values"][number]>();
    const names = new SafeSet<string>();
    const found = new SafeMap<string, unknown>();
    let path = "";
    let resolved: Resolved | undefined;
    for (let end = 0; found.size < CODE_LIMITS.values; ) {
      NAME_OR_MEMBER.lastIndex = end;
      const match = matches(NAME_OR_MEMBER, source);
      if (!match) break;
      const name = match[2] as string;
      names.add(name);
      if (!match[1]) resolved = this.#variable(fn, name);
      else if (match.index > end) resolved = undefined;
      else resolved = yield* this.#member(path === "this" ? selves : listWith(resolved?.value), name);
      path = match[1] ? `${path}.${name}` : name;
      end = match.index + (match[0] as string).length;
      if (!resolved || found.has(path)) continue;
      const { value, owner } = resolved;
      found.set(path, value);
      const isCalled = typeof value === "function" && source[end] === "(" && depth < DEEPEST_CALL;
      if (isCalled && (this.#read.includes(value) || isWorthReading(sourceOf(value)))) {
        const callee = yield* owner
          ? this.#readMethod(value, owner, depth + 1)
          : this.read(value, selves, depth + 1);
        if (callee !== undefined) values.push({ path, callee });
      }
    }
    yield* this.#addDestructured(found, names, selves);
    found.forEach((value, at) => {
      const growth = this.#context.growths.get(value);
      if (growth !== undefined) values.push({ path: at, growth });
      else if (typeof value === "number" && value - value === 0) values.push({ path: at, number: value });
    });
    const kept = values
      .filter((each) => each.path.length <= MAX_TEXT_CHARACTERS)
      .slice(0, CODE_LIMITS.values);
    this.functions[index] = { source, ticket: this.#context.ticketOf(fn), values: kept };
    return index;
  }

  /** A bound function has no source, and is read as its target. */
  *readCallback(fn: object, selves: List<object>): Work<number | undefined> {
    const { opener } = this.#context.scan;
    if (!isNativeSource(sourceOf(fn))) return yield* this.read(fn, selves);
    yield* opener.open(listWith(fn));
    const fields = opener.internalsOf(fn)?.fields;
    const [target, self] = [fields?.get("[[TargetFunction]]"), fields?.get("[[BoundThis]]")];
    return target && !probe.isProxy(target) ? yield* this.read(target, listWith(self)) : undefined;
  }

  /** `const { max } = this.options` spells no path, so each object's properties that the source names are added. */
  *#addDestructured(found: SafeMap<string, unknown>, names: SafeSet<string>, selves: List<object>): Work {
    const owners = selves.map((value) => ({ path: "this", value }));
    found.forEach((value, path) => {
      if (typeof value === "object" && value && value !== root) owners.push({ path, value });
    });
    yield* this.#context.scan.heap.vet(owners.map(({ value }) => value));
    for (const { path, value } of owners.filter((each) => !probe.isProxy(each.value))) {
      for (const name of names) {
        const member = found.has(`${path}.${name}`) ? undefined : ownValue(value, name);
        if (member !== undefined)
          found.set(`${path}.${name}`, isObject(member) ? behindProxies(member) : member);
      }
    }
  }

  #variable(fn: object, name: string): Resolved | undefined {
    const scope = this.#context.scan.opener
      .internalsOf(fn)
      ?.scopes.find(({ variables }) => hasOwn(variables, name));
    const value =
      name === "window" || name === "globalThis" || name === "self"
        ? root
        : ownValue(scope?.variables ?? root, name);
    return value === undefined
      ? undefined
      : { value: isObject(value) ? behindProxies(value) : value, owner: null };
  }

  *#member(owners: List<unknown>, name: string, depth = 0): Work<Resolved | undefined> {
    const objects = owners.filter(isObject) as List<object>;
    yield* this.#context.scan.heap.vet(objects);
    for (const owner of objects.filter((each) => !probe.isProxy(each))) {
      const value =
        name[0] === "#"
          ? yield* this.#privateMember(owner, name)
          : yield* this.#publicMember(owner, name, depth);
      if (value !== undefined) return { value: isObject(value) ? behindProxies(value) : value, owner };
    }
    return undefined;
  }

  /** A getter is not run. One that only hands on a member, as `get size() { return this.map.size }` does, is read. */
  *#publicMember(owner: object, name: string, depth: number): Work<unknown> {
    const descriptor = inheritedDescriptor(owner, name);
    if (!descriptor || hasOwn(descriptor, "value")) return descriptor?.value;
    if (!descriptor.get || depth > DEEPEST_CALL) return undefined;
    const kind = kindOf(owner);
    const source = sourceOf(descriptor.get);
    if (isNativeSource(source))
      return depth > 0 && name === "size" && (kind === "Map" || kind === "Set")
        ? sizeOf(owner, kind)
        : undefined;
    const path = matches(FORWARDING_GETTER, source);
    let value: unknown = path ? owner : undefined;
    for (let part = 1; path && part < path.length && path[part]; part++)
      value = (yield* this.#member(listWith(value), path[part] as string, depth + 1))?.value;
    return value;
  }

  *#privateMember(owner: object, name: string): Work<unknown> {
    const { opener } = this.#context.scan;
    if (!hasPrivateFields(owner)) return undefined;
    yield* opener.open(listWith(owner));
    const internals = opener.internalsOf(owner);
    return internals?.fields.get(name) ?? internals?.primitives.get(name) ?? internals?.methods.get(name);
  }
}

function refersTo(from: object, wanted: List<object>): boolean {
  let found = false;
  forEachReference(from, "Object", (to) => {
    found ||= wanted.includes(to);
  });
  return found;
}

function inheritedDescriptor(owner: object, name: string): PropertyDescriptor | undefined {
  for (let each: object | null = owner; each && !probe.isProxy(each); each = getPrototypeOf(each)) {
    const descriptor = descriptorIn(each, name);
    if (descriptor) return descriptor;
  }
  return undefined;
}

/** Of one function's closures, the one that has a variable on the holder's path, such as one cache among several. */
function closureFor(
  { closures }: AddingFunction,
  owners: List<object>,
  { opener }: Scan,
): object | undefined {
  const hasOwner = (closure: object): unknown =>
    opener
      .internalsOf(closure)
      ?.scopes.some((scope) => !opener.isShared(scope) && refersTo(scope.variables, owners));
  return closures.find(hasOwner) ?? closures[0];
}

/** `owners` are the holder and the objects on its path, the nearest first. An `entry` may have a timer of its own. */
export function* readHolderCode(
  adding: List<AddingFunction>,
  owners: List<object>,
  entry: object | undefined,
  context: CodeContext,
): Work<HolderCode> {
  const reader = new CodeReader(owners, context);
  const adders = new List<HolderCode["adders"][number]>();
  const timers = new List<HolderCode["timers"][number]>();
  for (const each of adding) {
    const closure = closureFor(each, owners, context.scan);
    const index = closure && (yield* reader.read(closure, owners));
    if (index !== undefined) adders.push({ index, at: each.at, lead: each.lead ?? "" });
  }
  for (const { callback, site } of context.timers) {
    const index = yield* reader.readCallback(callback, owners.concat(listWith(entry)));
    if (index !== undefined) timers.push({ index, site });
  }
  return { functions: reader.functions, adders, timers };
}
