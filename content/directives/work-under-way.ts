import { allowance } from "../base/budget.ts";
import { SafeWeakMap } from "../base/containers.ts";
import { gcEpoch } from "../base/gc-epoch.ts";
import { min, now } from "../base/intrinsics.ts";
import { ledger } from "../resources/ledger.ts";
import { isRunning, REARMS_OF_A_LOOP, type Timer } from "../resources/timers.ts";
import { type Binding, LOADED } from "./bindings.ts";
import { isOrphaned } from "./faults.ts";

/** The timeouts of exit animations and their deadlines. A shorter one is over before a collection is. */
const DELAY_MS = { least: 200, most: 10_000 };
/** An unload may itself set one. */
const UNLOAD_MS = 50;

const orphanedAt = new SafeWeakMap<Binding, number>();

/** Pending timeouts, which keep what has left the document for a few seconds and then let go of it. */
export class WorkUnderWay {
  #since = Number.POSITIVE_INFINITY;

  constructor() {
    // A hunt goes by growth, and counts that lag would hide it.
    if (allowance > 1) return;
    ledger.forEach((acquisition) => {
      const timer = acquisition as Timer;
      const { resource, rearms, delay, due } = timer;
      const willEnd = resource.kind === "timeout" && rearms < REARMS_OF_A_LOOP && isRunning(timer);
      if (willEnd && delay >= DELAY_MS.least && delay <= DELAY_MS.most)
        this.#since = min(this.#since, due - delay);
    });
  }

  /** Until what was under way when a binding ended is over, the collections that it outlives prove nothing. */
  excuse(binding: Binding): void {
    const endedAt = binding.state === LOADED ? orphanedSince(binding) : binding.unloadedAt;
    if (endedAt !== null && this.#since <= endedAt + UNLOAD_MS) binding.overAtEpoch = gcEpoch;
  }
}

function orphanedSince(binding: Binding): number | null {
  if (!isOrphaned(binding)) return null;
  if (!orphanedAt.has(binding)) orphanedAt.set(binding, now());
  return orphanedAt.get(binding) as number;
}
