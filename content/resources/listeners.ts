import type { NearMissReason } from "../../core/protocol/resources.ts";
import { attribution } from "../base/attribution.ts";
import { allowance, Budget } from "../base/budget.ts";
import { SafeMap, SafeWeakMap } from "../base/containers.ts";
import { gcEpoch } from "../base/gc-epoch.ts";
import { getterOf, isObject, root } from "../base/intrinsics.ts";
import { ORDINARY_FRAMES, STACK_EVERY } from "../base/stacks.ts";
import { type Ref, referent, weakly } from "../base/weak-refs.ts";
import { brandOf } from "../values/brands.ts";
import { identify, identityOf } from "../values/handles.ts";
import { inheritedValue } from "../values/reflection.ts";
import { codeOf, eventTargets, prototypeNamed, watchCalls } from "./calls.ts";
import {
  Acquisition,
  acquire,
  isHeld,
  ledger,
  type Resource,
  rationedStack,
  resourceWatch,
} from "./ledger.ts";

export interface Listener extends Acquisition {
  capture?: boolean;
  once?: boolean;
  signal?: Ref;
  /** Its target has at some time had two listeners of its type. */
  hadCompany: boolean;
  /** It is forgotten when the hunt ends. */
  isForHunt: boolean;
  /** A removal that was meant for it, and missed. */
  miss?: { reason: NearMissReason; stack: string };
}

type Args = [type: unknown, callback: unknown, options?: unknown];

const FIRSTS_WITH_STACKS = 100;

const { document } = root;
const bodyOf = getterOf(prototypeNamed("Document"), "body");
const topOf = getterOf(prototypeNamed("Document"), "documentElement");
const isAborted = getterOf(prototypeNamed("AbortSignal"), "aborted");

const onElements = new Budget(300, 0.3);
const firsts = { epoch: 0, count: 0 };
/** For each target and type, its newest listener; null where that was not recorded. */
const newestOn = new SafeWeakMap<object, SafeMap<string, Listener | null>>();
const newestWith = new SafeWeakMap<object, Listener>();

function capturesBy(options: unknown): boolean {
  return !!(isObject(options) ? inheritedValue(options, "capture") : options);
}

/** Thousands of listeners that go with their elements would spend most of a hunt's cycle on stacks. */
function firstHasStack(): boolean {
  if (firsts.epoch !== gcEpoch) firsts.count = 0;
  firsts.epoch = gcEpoch;
  return ++firsts.count <= FIRSTS_WITH_STACKS || firsts.count % STACK_EVERY === 0;
}

function add(self: object | undefined, { 0: type, 1: callback, 2: options }: Args, wrapper: object): void {
  const target = self ?? root;
  if (typeof type !== "string" || !isObject(callback)) return;
  resourceWatch.listened(target, type);
  const isNode = brandOf(target) === "node";
  const isElement =
    isNode && target !== document && target !== bodyOf(document) && target !== topOf(document);
  if (isElement) {
    if (--onElements.skip >= 0) return;
    onElements.spend();
  }
  const newest = newestOn.get(target) ?? new SafeMap();
  newestOn.set(target, newest);
  // It goes when its element does, so only a hunt counts it.
  const isElementsFirst = isElement && !newest.has(type);
  if (isElementsFirst) newest.set(type, null);
  if (isElementsFirst && allowance === 1) return;
  const capture = capturesBy(options);
  const key = `${identify(target)} ${identify(callback)} ${capture} ${type}`;
  const known = ledger.get(key);
  if (known && isHeld(known)) return;
  const listener = new Acquisition(listeners, key, type, target, callback) as Listener;
  listener.capture = capture;
  listener.once = !!inheritedValue(options, "once");
  listener.signal = weakly(inheritedValue(options, "signal"));
  const earlier = newest.get(type);
  listener.isForHunt = isElementsFirst;
  listener.hadCompany = earlier === null || (!!earlier && (earlier.hadCompany || isHeld(earlier)));
  // While the user browses, a line matters once a pile begins; a new target of the browser's may be a pile's part.
  const isLone =
    allowance === 1 && !attribution.isRunning() && (isNode || target === root) && !listener.hadCompany;
  // A page may make up a type for each request.
  if (newest.size > 200) newest.clear();
  newest.set(type, listener);
  newestWith.set(callback, listener);
  const isSpared = isElementsFirst && !firstHasStack();
  acquire(listener, isLone || isSpared ? undefined : wrapper, isElementsFirst ? ORDINARY_FRAMES : undefined);
}

function remove(self: object | undefined, { 0: type, 1: callback, 2: options }: Args, wrapper: object): void {
  const target = self ?? root;
  if (typeof type !== "string" || !isObject(callback)) return;
  const withCallback = newestWith.get(callback);
  const meant = withCallback ?? newestOn.get(target)?.get(type);
  if (!meant) return;
  const key = `${identityOf(target)} ${identityOf(callback)} ${capturesBy(options)} ${type}`;
  if (ledger.delete(key) || meant.miss || !isHeld(meant)) return;
  const isOnTarget = referent(meant.target) === target;
  const isOfType = meant.detail === type;
  if (withCallback ? !isOnTarget && !isOfType : codeOf(callback) !== codeOf(referent(meant.callback))) return;
  const reason = withCallback ? (isOnTarget ? (isOfType ? "capture" : "type") : "target") : "function";
  meant.miss = { reason, stack: rationedStack(wrapper) };
}

export const listeners: Resource = {
  kind: "listener",
  watch() {
    watchCalls(eventTargets, "addEventListener", add);
    watchCalls(eventTargets, "removeEventListener", remove);
    const queries = prototypeNamed("MediaQueryList");
    watchCalls(queries, "addListener", (self, args: Args, wrapper) =>
      add(self, ["change", args[0]], wrapper),
    );
    watchCalls(queries, "removeListener", (self, args: Args, wrapper) =>
      remove(self, ["change", args[0]], wrapper),
    );
  },
  // Nothing tells when a `once` listener has fired, except that its function is collected.
  lasts({ callback, signal }: Listener) {
    const living = referent(signal);
    return referent(callback) && !(living && isAborted(living));
  },
};
