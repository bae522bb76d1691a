import { referent } from "../base/weak-refs.ts";
import { observerCallbacks } from "./hunted/observer-callbacks.ts";
import type { Acquisition } from "./ledger.ts";

/* What an acquisition's `callback` stands for depends on its kind. */

/** The observer, node or rule itself, or the resource's own object. A listener or timer has none. */
export function objectOf({ resource: { kind }, callback, target }: Acquisition): object | undefined {
  if (kind === "listener" || kind === "finalization-cell") return undefined;
  return target && referent(callback ?? target);
}

/** The function that the browser will call, or the value that it will hand to one. */
export function callbackOf(acquisition: Acquisition): object | undefined {
  const kept = referent(acquisition.callback);
  if (acquisition.resource.kind === "observer") return referent(observerCallbacks.get(kept as object));
  return objectOf(acquisition) ? undefined : kept;
}

/** What a person would recognise it by. */
export function subjectOf(acquisition: Acquisition): object | undefined {
  return (acquisition.resource.kind !== "observer" && objectOf(acquisition)) || referent(acquisition.target);
}
