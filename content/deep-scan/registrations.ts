import type { Registration } from "../../core/hunt/deep-protocol.ts";
import { deref, getterOf, isObject, NativeWeakRef, quietly, root } from "../base/intrinsics.ts";
import type { Heap } from "./heap.ts";
import {
  behindProxies,
  classNameOf,
  List,
  printStack,
  SafeMap,
  SafeWeakMap,
  textOf,
} from "./probe-toolkit.ts";
import { clip, isElement, isRemovedElement, ownValue } from "./reflection.ts";
import { type Call, observeCalls, type Undo } from "./wrapping.ts";

/** One callback's latest registration. It keeps no page object alive. */
export interface Registered {
  by: Registration["by"];
  /** The event type, the delay, or the observer's class. */
  detail: string;
  stack: string;
  target: WeakRef<object> | null;
  signal: WeakRef<object> | null;
  /** How often the callback was registered: a timeout that is set again and again is a loop. */
  times: number;
  ended: boolean;
}

const STACKS_IN_ONE_CYCLE = 3_000;
const OBSERVERS = new List<string>().concat(
  "MutationObserver",
  "ResizeObserver",
  "IntersectionObserver",
  "PerformanceObserver",
);
const isAborted = getterOf<boolean>(AbortSignal.prototype, "aborted");

function weakly(value: unknown): WeakRef<object> | null {
  return isObject(value) ? new NativeWeakRef(value) : null;
}

export function describeRegistration({ by, detail, target }: Registered): Registration {
  const on = target && deref(target);
  if (!on) return { by, label: detail };
  const name = on === root ? "window" : on === root.document ? "document" : null;
  return { by, label: clip(`${detail} on ${name ?? (isElement(on) ? textOf(on) : classNameOf(on))}`) };
}

/** The browser keeps listeners, timers and observers where no script can see them, so they are noted as they are added. */
export class Registrations {
  readonly #byCallback = new SafeWeakMap<object, Registered>();
  readonly #byObserver = new SafeWeakMap<object, Registered>();
  readonly #intervals = new SafeMap<unknown, Registered>();
  readonly #undos = new List<Undo>();
  #stacksLeft = STACKS_IN_ONE_CYCLE;

  watch(): void {
    const endInterval = ({ args }: Call): void => {
      const registered = this.#intervals.get(args[0]);
      if (registered) registered.ended = true;
      this.#intervals.delete(args[0]);
    };
    this.#undos.push(
      observeCalls(EventTarget.prototype, "addEventListener", (call) => this.#noteListener(call)),
      observeCalls(EventTarget.prototype, "removeEventListener", ({ args }) => {
        const registered = this.#byCallback.get(args[1] as object);
        if (registered && registered.detail === args[0]) registered.ended = true;
      }),
      observeCalls(root, "setInterval", (call) => {
        const registered = this.#noteTimer("interval", call);
        if (registered) this.#intervals.set(call.result, registered);
      }),
      observeCalls(root, "setTimeout", (call) => void this.#noteTimer("timeout", call)),
      observeCalls(root, "requestAnimationFrame", (call) => void this.#noteTimer("timeout", call)),
      observeCalls(root, "clearInterval", endInterval),
      observeCalls(root, "clearTimeout", endInterval),
    );
    for (const name of OBSERVERS) this.#watchObservers(name);
  }

  beginCycle(): void {
    this.#stacksLeft = STACKS_IN_ONE_CYCLE;
  }

  stop(): void {
    for (const undo of this.#undos) undo();
  }

  /** How most of these callbacks are registered. A listener on a removed element goes with it, and does not count. */
  lasting(callbacks: List<object>, heap: Heap): Registered | undefined {
    const lasting = callbacks
      .map((callback) => this.#inForce(callback))
      .filter((registered) => {
        const target = registered?.target && deref(registered.target);
        return (
          registered && (!target || target === root || (heap.isOld(target) && !isRemovedElement(target)))
        );
      });
    return lasting.length * 2 > callbacks.length ? lasting[0] : undefined;
  }

  #inForce(callback: object): Registered | undefined {
    const registered = this.#byCallback.get(callback);
    if (!registered || registered.ended) return undefined;
    const signal = registered.signal && deref(registered.signal);
    if (signal && quietly(() => isAborted(signal))) return undefined;
    return registered.target && !deref(registered.target) ? undefined : registered;
  }

  #watchObservers(name: string): void {
    const Observer = ownValue(root, name);
    const prototype = isObject(Observer) ? ownValue(behindProxies(Observer) ?? root, "prototype") : undefined;
    if (!isObject(prototype)) return;
    const setEnded =
      (ended: boolean) =>
      (call: Call): void => {
        const registered = this.#byObserver.get(call.self as object);
        if (registered) registered.ended = ended;
      };
    this.#undos.push(
      observeCalls(root, name, ({ args, result, boundary }) => {
        const registered = this.#note("observer", args[0], name, boundary);
        if (registered) this.#byObserver.set(result as object, registered);
      }),
      observeCalls(prototype, "observe", setEnded(false)),
      observeCalls(prototype, "disconnect", setEnded(true)),
    );
  }

  #noteListener({ self, args, boundary }: Call): void {
    const type = args[0];
    const registered = this.#note("listener", args[1], typeof type === "string" ? type : "event", boundary);
    if (!registered) return;
    const options = isObject(args[2]) ? behindProxies(args[2]) : null;
    registered.target = weakly(self ?? root);
    registered.signal = weakly(options && ownValue(options, "signal"));
  }

  #noteTimer(by: Registration["by"], { args, boundary }: Call): Registered | undefined {
    return this.#note(by, args[0], `${typeof args[1] === "number" ? args[1] : 0} ms`, boundary);
  }

  #note(by: Registration["by"], callback: unknown, detail: string, boundary: object): Registered | undefined {
    if (!isObject(callback)) return undefined;
    const earlier = this.#byCallback.get(callback);
    const stack = earlier?.stack || (this.#stacksLeft-- > 0 ? printStack(boundary) : "");
    const times = (earlier?.times ?? 0) + 1;
    const registered: Registered = { by, detail, stack, target: null, signal: null, times, ended: false };
    this.#byCallback.set(callback, registered);
    return registered;
  }
}
