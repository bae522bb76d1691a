import { SafeWeakMap } from "../base/containers.ts";
import { wrapConstructor, wrapMethod } from "../base/disguise.ts";
import { apply, construct, hasOwn, NativeProxy } from "../base/intrinsics.ts";

/** Null for a revocable one, which lets go of its target when revoked. */
const targets = new SafeWeakMap<object, object | null>();

/** Is told of each target that has a `_` of its own, as a Vue component's context has. It must not keep it. */
export const proxyWatch = { onUnderscored: null as ((target: object) => void) | null };

export function isProxy(value: unknown): boolean {
  return targets.has(value as object);
}

/** For one that was made before the probe, or in another frame, and that a debugger has told apart. */
export function noteOpaqueProxy(proxy: object): void {
  targets.set(proxy, null);
}

/** The object behind any number of Proxies; null behind a revocable one. */
export function behindProxies(value: object): object | null {
  let behind: object | null = value;
  while (behind && targets.has(behind)) behind = targets.get(behind) ?? null;
  return behind;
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
          targets.set(made.proxy, null);
          return made;
        },
      }).revocable,
  );
  wrapConstructor<ProxyConstructor>("Proxy", {
    construct(native, args: [object, object]): object {
      const proxy: object = args.length === 2 ? new native(args[0], args[1]) : construct(native, args);
      targets.set(proxy, args[0]);
      if (!targets.has(args[0]) && hasOwn(args[0], "_")) proxyWatch.onUnderscored?.(args[0]);
      return proxy;
    },
  });
}
