import { EXPERIMENT_METHOD } from "../../core/audit/limits.ts";
import type { ResultOf, SliceReply, TaskName } from "../../core/audit/protocol.ts";
import type { ProbeApi } from "../../core/protocol/wire.ts";
import type { Implementation } from "./implementation.ts";
import { Ledger } from "./ledger.ts";
import { timeLookups } from "./lookups.ts";
import { Setback } from "./setback.ts";
import { advance, type Work } from "./slices.ts";
import { countSurvivors, noWitnesses, plant } from "./survival.ts";
import { readTraits } from "./traits.ts";

/** After this long without a call, the panel is taken to have closed. */
const ABANDONED_MS = 60_000;

type Tasks = { [Name in TaskName]: () => Work<ResultOf<Name>> };

function* inOneStep<Result>(work: () => Result): Work<Result> {
  yield 0;
  return work();
}

function tasksFor(implementation: Implementation): Tasks {
  const ledger = new Ledger(implementation);
  const witnesses = noWitnesses();
  return {
    readTraits: () => inOneStep(() => readTraits(implementation, ledger)),
    plant: () => plant(implementation, ledger, witnesses),
    countSurvivors: () => inOneStep(() => countSurvivors(witnesses)),
    timeLookups: () => timeLookups(implementation, ledger, false),
    timeNamedLookups: () => timeLookups(implementation, ledger, true),
    clean: () => ledger.deleteAll(),
    close: () => ledger.deleteAll(),
  };
}

/** Only its own timer holds it, and the driver reaches it by a weak handle, so it adds nothing to the page's globals. */
export class Experiment {
  readonly #probe: ProbeApi;
  readonly #tasks: Tasks;
  #current: { task: TaskName; work: Work<unknown> } | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(probe: ProbeApi, implementation: Implementation) {
    this.#probe = probe;
    this.#tasks = tasksFor(implementation);
    this.#closeAfter(ABANDONED_MS);
  }

  /** Does one slice of a task. Naming another task abandons the one before. */
  [EXPERIMENT_METHOD](task: TaskName): SliceReply {
    const reply = this.#slice(task);
    if (task === "close" && !("progress" in reply)) clearTimeout(this.#timer);
    else this.#closeAfter(ABANDONED_MS);
    // The probe forgets its oldest handles.
    this.#probe.handle(this);
    return reply;
  }

  #slice(task: TaskName): SliceReply {
    const work: Work<unknown> = this.#current?.task === task ? this.#current.work : this.#tasks[task]();
    this.#current = undefined;
    try {
      const step = this.#probe.unobserved(() => advance(work));
      if (step.done) return { done: true, result: step.value };
      this.#current = { task, work };
      return { progress: step.value };
    } catch (thrown) {
      return { problem: Setback.problemOf(thrown) };
    }
  }

  #closeAfter(delay: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => "progress" in this.#slice("close") && this.#closeAfter(0), delay);
  }
}
