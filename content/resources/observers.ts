import { listFrom, SafeWeakMap } from "../base/containers.ts";
import { root } from "../base/intrinsics.ts";
import { type Ref, referent, weakly } from "../base/weak-refs.ts";
import { identify, identityOf } from "../values/handles.ts";
import { prototypeNamed, watchCalls } from "./calls.ts";
import { Acquisition, acquire, ledger, type Resource } from "./ledger.ts";

/** The first three watch nodes; the rest watch the whole page. */
export const OBSERVERS = listFrom(["Mutation", "Resize", "Intersection", "Performance", "Reporting"]).map(
  (name) => `${name}Observer`,
);

/** One observer's watch on one target. Its `callback` is the observer, which keeps the function. */
interface Observation extends Acquisition {
  round: Ref;
}

/** Stands for an observer from its first `observe` until `disconnect`, which ends all that it watches at once. */
const rounds = new SafeWeakMap<object, Ref>();

function watchObserver(name: string, hasTargets: boolean): void {
  const prototype = prototypeNamed(name);
  watchCalls(prototype, "observe", (observer: object, args: object[], wrapper) => {
    const target = hasTargets ? (args[0] as object) : root;
    const key = `${identify(observer)} ${identify(target)}`;
    const observation = new Acquisition(observers, key, name, target, observer) as Observation;
    observation.round = rounds.get(observer) ?? weakly(observer);
    rounds.set(observer, observation.round);
    acquire(observation, wrapper);
  });
  watchCalls(prototype, "unobserve", (observer: object, args: object[]) =>
    ledger.delete(`${identityOf(observer)} ${identityOf(args[0] as object)}`),
  );
  watchCalls(prototype, "disconnect", (observer: object) => rounds.delete(observer));
}

export const observers: Resource = {
  kind: "observer",
  watch: () => OBSERVERS.forEach((name, place) => void watchObserver(name, place < 3)),
  lasts: ({ round }: Observation) => rounds.get(referent(round) as object) === round,
};
