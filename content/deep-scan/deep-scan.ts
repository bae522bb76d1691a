import type { PageScan, ScanStep, ScanTask } from "../../core/hunt/deep-protocol.ts";
import { min } from "../base/intrinsics.ts";
import { watchAdders } from "./adders.ts";
import { conclude } from "./conclusion.ts";
import { GrowthWatch } from "./growth-watch.ts";
import { Opener, type Work } from "./hidden-slots.ts";
import { limitsPassed } from "./limits.ts";
import { cancelLater, List, later, probe } from "./probe-toolkit.ts";
import type { Undo } from "./wrapping.ts";

/** A scan whose DevTools closed hears nothing more, and releases itself after this long. */
const LEASE_MS = 10 * 60_000;
/** By then chance growth has mostly stopped, so few objects are given a trap for nothing. */
const TRAPS_AFTER_CYCLE = 2;

/** Between tasks no debugger is attached: the lease's timer keeps the scan alive, and a handle finds it again. */
class DeepScan implements PageScan {
  readonly #cycles: number;
  readonly #watch = new GrowthWatch();

  #endTraps: Undo | null = null;
  #work: Work<unknown> | null = null;
  #wanted: List<object> | undefined;
  #lease: unknown;

  constructor(cycles: number) {
    this.#cycles = cycles;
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
    if (!step.done) return { need: step.value.need };
    this.#work = null;
    return { result: step.value ?? null };
  }

  wanted(): object[] {
    return this.#wanted ?? new List();
  }

  release(): void {
    cancelLater(this.#lease as number);
    this.#removeTraps();
    this.#watch.registrations.stop();
    this.#work = null;
    this.#wanted = undefined;
  }

  *#perform(task: ScanTask, opener: Opener): Work<unknown> {
    const watch = this.#watch;
    if (task === "conclude") return { growths: yield* conclude(watch, opener), limitsPassed };
    if (task === "baseline") {
      yield* watch.baseline(opener);
      watch.registrations.watch();
      return null;
    }
    this.#removeTraps();
    yield* watch.measure(opener);
    watch.registrations.beginCycle();
    if (watch.cycle >= min(TRAPS_AFTER_CYCLE, this.#cycles - 1) && watch.cycle < this.#cycles) {
      this.#endTraps = watchAdders(watch.holders);
    }
    return null;
  }

  #removeTraps(): void {
    this.#endTraps?.();
    this.#endTraps = null;
  }
}

export function createScan(cycles: number): PageScan {
  return new DeepScan(cycles);
}
