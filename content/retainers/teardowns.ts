import { RETENTION_LIMITS } from "../../core/retainers/limits.ts";
import type { Definition, Teardown } from "../../core/retainers/protocol.ts";
import { TEARDOWNS, TEARDOWNS_WITH_OPTIONS, VAGUE_TEARDOWNS } from "../../core/retainers/teardown-names.ts";
import { getPrototypeOf, indexInText } from "../base/intrinsics.ts";
import { matches } from "../base/patterns.ts";
import {
  List,
  listFrom,
  listOf,
  NativeWeakSet,
  probe,
  SafeMap,
  SafeSet,
  SafeWeakMap,
} from "../deep-scan/probe-toolkit.ts";
import { forEachReference } from "../deep-scan/references.ts";
import { descriptorIn, keysOf, kindOf, ownValue, sourceOf } from "../deep-scan/reflection.ts";
import { observeCalls, type Undo, undoAll } from "../deep-scan/wrapping.ts";
import { capturesOf } from "./closures.ts";
import type { Retained, ScannedHeap } from "./retained.ts";
import { definitionOf, field, objectOf, pageClass, pageFunction } from "./shapes.ts";

/** Evidence on whether what a growth keeps was ever told that it is done with. */

interface Method {
  /** The object itself, or a prototype. */
  owner: object;
  name: string;
  fn: object;
}

interface Candidate {
  value: object;
  depth: number;
  method: Method;
}

interface Calls {
  count: number;
  receivers: WeakSet<object>;
}

const VAGUE = listFrom<string>(VAGUE_TEARDOWNS);
const NAMES = listFrom<string>(TEARDOWNS).concat(VAGUE);
const WITH_OPTIONS = listFrom<string>(TEARDOWNS_WITH_OPTIONS);
const DONE_FLAG = /^_*(?:is)?(?:disposed|destroyed|closed|terminated|unsubscribed)$/i;
const REMOVAL = /\bdelete\b|\.(?:splice|filter)\(/;
const MOST_WATCHED = 200;
const MOST_FIELDS = 200;
const DEEPEST = 6;

const callsByOwner = new SafeWeakMap<object, Calls>();

/** A constructor's bound copy leads to the prototype's method. */
function defines(owner: object, name: string): boolean {
  return !!descriptorIn(owner, name) && field(owner, name, "name") !== `bound ${name}`;
}

function methodOf(value: object): Method | undefined {
  if (typeof value === "function") return undefined;
  for (const name of NAMES) {
    let owner: object | null = value;
    while (owner && !probe.isProxy(owner) && !defines(owner, name)) owner = getPrototypeOf(owner);
    const fn = owner && !probe.isProxy(owner) && pageFunction(ownValue(owner, name));
    if (fn && (WITH_OPTIONS.includes(name) || ownValue(fn, "length") === 0)) {
      return { owner: owner as object, name, fn };
    }
  }
  return undefined;
}

/** A function of its own, so that the observer's closure has no object of the page's. */
function counterOf(calls: Calls): Parameters<typeof observeCalls>[2] {
  return ({ self }) => {
    const receiver = objectOf(self);
    calls.count++;
    if (receiver) calls.receivers.add(receiver);
  };
}

function watchMethod({ owner, name, fn }: Method): Undo {
  const calls: Calls = { count: 0, receivers: new NativeWeakSet() };
  const undo = observeCalls(owner, name, counterOf(calls));
  // A frozen prototype takes no wrapper, and its silence would pass for evidence.
  if (ownValue(owner, name) !== fn) callsByOwner.set(owner, calls);
  return undo;
}

/** Notes calls of `dispose` and the like on the classes of these objects and their fields, until undone. */
export function watchTeardowns(objects: readonly object[]): Undo {
  const undos = new List<Undo>();
  const watch = (reference: object): void => {
    const value = objectOf(reference);
    const method = value && undos.length < MOST_WATCHED ? methodOf(value) : undefined;
    if (method && method.owner !== value && !callsByOwner.has(method.owner)) undos.push(watchMethod(method));
  };
  for (let index = 0; index < objects.length; index++) {
    const value = objectOf(objects[index]);
    if (!value) continue;
    watch(value);
    if (kindOf(value) === "Object" && keysOf(value).length <= MOST_FIELDS)
      forEachReference(value, "Object", watch);
  }
  return undoAll(undos);
}

/** What an object, or its method's closure, says of itself: `disposed`, `_destroyed`. */
function doneFlag(value: object, { fn }: Method, heap: ScannedHeap): unknown {
  const keys = keysOf(value);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    if (typeof key === "string" && matches(DONE_FLAG, key)) return ownValue(value, key);
  }
  return capturesOf(fn, heap).find(({ name }) => matches(DONE_FLAG, name))?.value;
}

/** The method's own text takes an entry out of the holder that still has the object. */
function wouldRemove({ fn }: Method, holderName: string): boolean {
  const source = sourceOf(fn);
  const isNamed = indexInText(source, `${holderName}[`) >= 0 || indexInText(source, `${holderName}.`) >= 0;
  return holderName !== "" && isNamed && matches(REMOVAL, source) !== null;
}

/** Undefined where there is no telling. */
function wasCalled(
  value: object,
  method: Method,
  retained: Retained,
  holderName: string,
  heap: ScannedHeap,
): boolean | undefined {
  const calls = callsByOwner.get(method.owner);
  let isSeen = false;
  if (calls && calls.count > 0) {
    // An object from before the watch was torn down unseen, so any kept one of its class speaks for it.
    retained.reach.forEach((_, other) => {
      isSeen ||= calls.receivers.has(other) && getPrototypeOf(other) === getPrototypeOf(value);
    });
  }
  if (isSeen) return true;
  const flag = doneFlag(value, method, heap);
  if (typeof flag === "boolean") return flag;
  // Deeper down, the scan may have stopped short of the objects that were made under the watch.
  const isEntry = (retained.reach.get(value) ?? 0) <= 1;
  if (calls) return calls.count === 0 || isEntry ? false : undefined;
  return isEntry && wouldRemove(method, holderName) ? false : undefined;
}

/** The nearest object of each class that has a teardown, nearest first. Plain objects count as one class. */
function candidatesIn({ reach }: Retained): List<Candidate> {
  const byPrototype = new SafeMap<object | null, Candidate>();
  const seen = new SafeSet<object | null>();
  reach.forEach((depth, value) => {
    const prototype = getPrototypeOf(value);
    // Beyond the entries and their fields, one object speaks for its class.
    if (depth >= (byPrototype.get(prototype)?.depth ?? DEEPEST + 1) || (depth > 1 && seen.has(prototype)))
      return;
    seen.add(prototype);
    const method = methodOf(value);
    if (method) byPrototype.set(prototype, { value, depth, method });
  });
  return listOf(byPrototype.values()).sort((a, b) => a.depth - b.depth);
}

/** What lies behind an object that was torn down, or may have been, is that object's business and no evidence. */
export function teardownsOf(retained: Retained, holderName: string, heap: ScannedHeap): List<Teardown> {
  const teardowns = new List<Teardown>();
  let isNearest = true;
  for (const { value, method } of candidatesIn(retained)) {
    const called = wasCalled(value, method, retained, holderName, heap) ?? null;
    const isVague = VAGUE.includes(method.name);
    if (called === false || (isNearest && !isVague && (called || method.owner === value))) {
      const definition = definitionOf(method.fn, heap) as Definition;
      teardowns.push({
        method: method.name,
        definition,
        class: definitionOf(pageClass(value), heap) ?? null,
        called,
      });
    }
    if (teardowns.length === RETENTION_LIMITS.teardowns || (isNearest && !isVague && called !== false)) break;
    isNearest &&= isVague;
  }
  return teardowns;
}
