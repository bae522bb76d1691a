import { SafeWeakMap } from "../base/containers.ts";
import { disguiseFunction, undisguised, wrapMethod } from "../base/disguise.ts";
import {
  apply,
  bound,
  define,
  descriptorOf,
  hasOwn,
  isObject,
  NativeProxy,
  quietly,
  root,
} from "../base/intrinsics.ts";
import { Stamp } from "../base/stamp.ts";

/** Null for a revocable Proxy, which lets go of its target when revoked. */
type Target = object | null;

/** Keeps a Proxy's target on the Proxy: half the time of a WeakMap's entry, for 80 bytes instead of 20. */
class Noted extends Stamp {
  readonly #target: Target;

  constructor(proxy: object, target: Target) {
    super(proxy);
    this.#target = target;
  }

  static targetOf(value: object): Target | undefined {
    try {
      return #target in value ? value.#target : undefined;
    } catch {
      // A window of another origin refuses the question.
      return undefined;
    }
  }
}

/** An engine may ask a Proxy whether it takes a private field, which would run a trap. */
function stampsUnasked(): boolean {
  const { proxy, revoke } = NativeProxy.revocable({}, {});
  revoke();
  return quietly(() => Noted.targetOf(new Noted(proxy, null))) === null;
}

const fallback = stampsUnasked() ? undefined : new SafeWeakMap<object, Target>();

/** Is told of each target that has a `_` of its own, as a Vue component's context has. It must not keep it. */
export const proxyWatch = { onUnderscored: null as ((target: object, handler: object) => void) | null };

function note(proxy: object, target: Target): void {
  if (fallback) fallback.set(proxy, target);
  else new Noted(proxy, target);
}

function targetOf(value: object): Target | undefined {
  return fallback ? fallback.get(value) : Noted.targetOf(value);
}

export function isProxy(value: unknown): boolean {
  return isObject(value) && targetOf(value) !== undefined;
}

/** For one that a debugger has told apart: made before the probe, in another frame, or as a wrapper of the probe's. */
export function noteOpaqueProxy(proxy: object): void {
  const original = undisguised(proxy);
  if (!isProxy(proxy)) note(proxy, original === proxy ? null : original);
}

/** The object behind any number of Proxies; null behind a revocable one. */
export function behindProxies(value: object): Target {
  let behind = value;
  while (isObject(behind)) {
    const target = targetOf(behind);
    if (target === undefined) break;
    behind = target as object;
  }
  return behind;
}

function isUnderscored(target: object): boolean {
  try {
    return !isProxy(target) && hasOwn(target, "_");
  } catch {
    // As a window of another origin does.
    return false;
  }
}

function makeProxy(target: object, handler: object): object {
  if (!new.target) return (NativeProxy as unknown as () => never)();
  const proxy = new NativeProxy(target, handler);
  note(proxy, target);
  if (isUnderscored(target)) proxyWatch.onUnderscored?.(target, handler);
  return proxy;
}

/** Any look at a Proxy may run a trap, and no test tells one apart, so each is noted as it is made. */
export function watchProxies(): void {
  wrapMethod(
    NativeProxy,
    "revocable",
    (revocable) =>
      ({
        revocable(this: unknown, ...args: unknown[]): unknown {
          const made = apply(revocable, this, args);
          note(made.proxy, null);
          return made;
        },
      }).revocable,
  );
  // A bound function, like Proxy, constructs and has no `prototype`. Unlike a Proxy of it, the engine can inline one.
  makeProxy.prototype = undefined;
  const wrapper = disguiseFunction(bound(makeProxy, undefined), NativeProxy);
  define(wrapper, "revocable", descriptorOf(NativeProxy, "revocable") as PropertyDescriptor);
  define(root, "Proxy", { value: wrapper });
}
