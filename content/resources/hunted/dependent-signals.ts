import { SafeWeakMap } from "../../base/containers.ts";
import { root } from "../../base/intrinsics.ts";
import { huntCalls } from "./until-hunt-ends.ts";

/** Unlike a controller's own signal, each of these is kept alive by its sources while it has a listener. */
export const dependentSignals = new SafeWeakMap<object, true>();

export function watchDependentSignals(): void {
  huntCalls(root.AbortSignal, "any", (_, __, ___, signal: object) => dependentSignals.set(signal, true));
}
