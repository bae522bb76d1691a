import type { HoldingKind } from "../../core/protocol/directives.ts";
import { CAPS } from "../../core/protocol/wire.ts";
import { Budget } from "../base/budget.ts";
import { isAtCap } from "../base/caps.ts";
import { List, listFrom } from "../base/containers.ts";
import { wrapMethod } from "../base/disguise.ts";
import { type AnyFunction, apply, isObject, NativeWeakRef, quietly, root } from "../base/intrinsics.ts";
import { copyText, internStack, printStack, stackTable } from "../base/stacks.ts";
import { recording } from "../collections/recording.ts";
import type { Tracked } from "../collections/registry.ts";
import { clip, textOf } from "../values/preview.ts";
import { inheritedValue } from "../values/reflection.ts";
import { isFunction } from "./adapter.ts";
import { BINDINGS_PER_HOLDING, grow } from "./binding-table.ts";
import { UNLOADED } from "./bindings.ts";
import { locate, running } from "./callbacks.ts";
import { cue } from "./cues.ts";
import { bodyOf, listen } from "./dom.ts";
import { type Holding, inForce, isActive, ownerNumbers, printOf, release } from "./holdings.ts";

type Seen = (self: never, args: never, result: unknown, wrapper: object) => void;
type ListenerArgs = [type: unknown, listener: unknown, options: unknown];

/** A framework's own bookkeeping must leave room for an interval or a listener. */
const RESERVED_HOLDINGS = CAPS.holdings / 3;
const LONGEST_KEY = 200;

const stacks = new Budget(200, 0.05);
const { document } = root;

function hold(
  kind: HoldingKind,
  label: string,
  stack: number | null,
  owner: object | undefined,
  key: unknown,
  tracked?: Tracked,
): Holding | undefined {
  const binding = running;
  if (!binding || binding.isRetired) return undefined;
  const reserved = tracked ? RESERVED_HOLDINGS : 0;
  let holdings = binding.holdings ?? new List<Holding>();
  if (holdings.length + reserved >= CAPS.holdings)
    holdings = holdings.filter((each) => isActive(each) || void release(each));
  binding.holdings = holdings;
  if (isAtCap("holdings", holdings.length + reserved)) return undefined;
  const holding: Holding = {
    kind,
    label,
    stack,
    owner: owner && new NativeWeakRef(owner),
    key: isObject(key) ? new NativeWeakRef(key) : key,
    print: printOf(kind === "interval" ? undefined : owner, key),
    tracked,
    isLate: binding.state === UNLOADED,
  };
  holdings.push(holding);
  if (owner) inForce.set(holding.print, holding);
  if (stack !== null) locate(binding.directive, stackTable[stack] as string);
  grow(BINDINGS_PER_HOLDING);
  return holding;
}

function budgetedStack(wrapper: object): number | null {
  if (--stacks.skip >= 0) return null;
  stacks.spend();
  return internStack(printStack(wrapper));
}

function isAnyRunning(): boolean {
  return running !== undefined;
}

function isAnyInForce(): boolean {
  return inForce.size > 0;
}

/** Outside a directive's callback, the page pays for one test. */
function watch(
  owner: object | undefined,
  key: string,
  matters: (first: unknown) => boolean,
  see: Seen,
): void {
  wrapMethod(owner, key, (native) => {
    const tell = (self: unknown, args: unknown[], result: unknown): void =>
      quietly(() => see(self as never, args as never, result, wrapper));
    const { wrapper }: { wrapper: AnyFunction } = {
      wrapper(this: unknown, ...args: unknown[]): unknown {
        const result = apply(native, this, args);
        if (matters(args[0])) tell(this, args, result);
        return result;
      },
    };
    return wrapper;
  });
}

function watchIntervals(): void {
  watch(root, "setInterval", isAnyRunning, (_, args: unknown[], id, wrapper) => {
    const label = `every ${typeof args[1] === "number" ? args[1] : 0} ms`;
    if (isFunction(args[0])) hold("interval", label, budgetedStack(wrapper), args[0], id);
  });
  // Either of them clears an interval.
  for (const name of listFrom(["clearInterval", "clearTimeout"])) {
    watch(root, name, isAnyInForce, (_, args: unknown[]) => inForce.delete(printOf(undefined, args[0])));
  }
}

/** "resize on window". Listeners on other targets go when their element does. */
function listenerLabel(target: unknown, type: unknown): string | undefined {
  const isWindow = (target ?? root) === root;
  const name = isWindow ? "window" : target === document ? "document" : target === bodyOf(document) && "body";
  return name && typeof type === "string" ? `${clip(type, 100)} on ${name}` : undefined;
}

function listenerKey(label: string, options: unknown): string {
  return `${label} ${!!(isObject(options) ? inheritedValue(options, "capture") : options)}`;
}

function releaseOnAbort(signal: unknown, holding: Holding): void {
  listen(signal, "abort", () => release(holding));
}

function watchListeners(): void {
  const { prototype } = EventTarget;
  const matters = (type: unknown): boolean => running !== undefined || type === "DOMContentLoaded";
  watch(prototype, "addEventListener", matters, (target, args: ListenerArgs, _, wrapper) => {
    const { 0: type, 1: listener, 2: options } = args;
    if (!running) return cue();
    const label = listenerLabel(target, type);
    // Nothing tells when a `once` listener has fired.
    if (!label || !isObject(listener) || inheritedValue(options, "once")) return;
    const holding = hold("listener", label, budgetedStack(wrapper), listener, listenerKey(label, options));
    const signal = inheritedValue(options, "signal");
    if (holding && signal) releaseOnAbort(signal, holding);
  });
  watch(prototype, "removeEventListener", isAnyInForce, (target, args: ListenerArgs) => {
    const listener = args[1] as object;
    const label = ownerNumbers.has(listener) && listenerLabel(target, args[0]);
    if (label) inForce.delete(printOf(listener, listenerKey(label, args[2])));
  });
}

function watchObservers(name: string): void {
  const { prototype } = root[name] as { prototype: object };
  const mayBeRuntime = name === "MutationObserver";
  const matters = (): boolean => mayBeRuntime || running !== undefined;
  watch(prototype, "observe", matters, (observer: object, args: unknown[], _, wrapper) => {
    if (!running) return cue();
    const target = name === "PerformanceObserver" ? name : args[0];
    hold("observer", name, budgetedStack(wrapper), observer, target);
  });
  watch(prototype, "unobserve", isAnyInForce, (observer: object, args: unknown[]) => {
    if (ownerNumbers.has(observer)) inForce.delete(printOf(observer, args[0]));
  });
  watch(prototype, "disconnect", isAnyInForce, (observer: object) => ownerNumbers.delete(observer));
}

function noteEntry(tracked: Tracked, collection: object, key: unknown, stack: number | null): void {
  // Keeping a symbol or a long string would keep the page's memory.
  if (!running || typeof key === "symbol" || (typeof key === "string" && key.length > LONGEST_KEY)) return;
  hold("entry", textOf(key, true), stack, collection, typeof key === "string" ? copyText(key) : key, tracked);
}

/** Attributes what gets started or added to the binding whose callback is running. */
export function watchHoldings(): void {
  watchIntervals();
  watchListeners();
  for (const kind of listFrom(["Mutation", "Resize", "Intersection", "Performance"])) {
    watchObservers(`${kind}Observer`);
  }
  recording.listener = {
    created(tracked) {
      const { className, kind } = tracked.site;
      hold("collection", className ?? kind, tracked.createdStack, undefined, 0, tracked);
    },
    added: noteEntry,
  };
}
