import { SafeWeakMap } from "../../base/containers.ts";
import { type Ref, weakly } from "../../base/weak-refs.ts";
import { OBSERVERS } from "../observers.ts";
import { huntConstructions } from "./until-hunt-ends.ts";

export const observerCallbacks = new SafeWeakMap<object, Ref>();

/** An observer never shows its callback, which a deep scan needs to tell what it keeps. */
export function watchObserverCallbacks(): void {
  for (const name of OBSERVERS) {
    huntConstructions(name, (observer: object, args: unknown[]) =>
      observerCallbacks.set(observer, weakly(args[0])),
    );
  }
}
