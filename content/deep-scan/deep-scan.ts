import type { PageScan, ScanStep, ScanTask } from "../../core/hunt/deep-protocol.ts";
import { conclude } from "./conclusion.ts";
import { GrowthWatch } from "./growth-watch.ts";
import { Opener, type Work } from "./hidden-slots.ts";
import { ownScripts } from "./own-code.ts";
import { cancelLater, List, later, probe } from "./probe-toolkit.ts";

/** A scan whose DevTools closed hears nothing more, and releases itself after this long. */
const LEASE_MS = 10 * 60_000;

/** Between tasks no debugger is attached: the lease's timer keeps the scan alive, and a handle finds it again. */
class DeepScan implements PageScan {
  readonly #watch: GrowthWatch;
  #work: Work<unknown> | null = null;
  #wanted: List<object> | undefined;
  #lease: unknown;

  constructor(cycles: number, warmUpCycles: number) {
    this.#watch = new GrowthWatch(cycles, warmUpCycles);
  }

  handle(): number {
    return probe.handle(this);
  }

  start(task: ScanTask): ScanStep {
    cancelLater(this.#lease as number);
    this.#lease = later(() => this.release(), LEASE_MS);
    this.handle();
    this.#work = this.#perform(task, new Opener());
    return this.resume([]);
  }

  resume(answer: unknown[]): ScanStep {
    const step = (this.#work as Work<unknown>).next(answer);
    this.#wanted = step.done ? undefined : step.value.wanted;
    if (!step.done) return step.value.need;
    this.#work = null;
    return { result: step.value ?? null };
  }

  wanted(): object[] {
    return this.#wanted ?? new List();
  }

  ownScripts(): object[] {
    return ownScripts;
  }

  release(): void {
    cancelLater(this.#lease as number);
    this.#watch.release();
    this.#work = null;
    this.#wanted = undefined;
  }

  *#perform(task: ScanTask, opener: Opener): Work<unknown> {
    switch (task.name) {
      case "baseline":
        return yield* this.#watch.baseline(opener);
      case "measure":
        return yield* this.#watch.measure(task, opener);
      case "conclude":
        return yield* conclude(task, this.#watch, opener);
      case "recheck":
        return yield* this.#watch.recheck(task, opener);
      case "reachPile":
        return yield* this.#watch.piles.isAnyReached(this.#watch.scanWith(opener));
    }
  }
}

export function createScan(cycles: number, warmUpCycles: number): PageScan {
  return new DeepScan(cycles, warmUpCycles);
}
