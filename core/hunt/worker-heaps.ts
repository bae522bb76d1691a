import { within } from "../within.ts";
import type { ReachedWorker, ReachedWorkers } from "./target.ts";
import { type MeasuredTotal, type Reading, readMemory, TotalsRecorder } from "./totals.ts";

export interface GrowingWorker {
  url: string;
  total: MeasuredTotal;
}

/** A worker that computes without a break, or has ended, never answers. */
const PATIENCE_MS = 2_000;

/** With no scan to show objects growing, only a gain well above the engine's own, and alike in each cycle, counts. */
function grows({ steadyGain, noise, isRegular }: MeasuredTotal): boolean {
  return isRegular && steadyGain > 2 * noise;
}

async function weigh(worker: ReachedWorker): Promise<Reading> {
  await worker.send("Runtime.discardConsoleEntries");
  await worker.send("HeapProfiler.collectGarbage");
  return readMemory(worker);
}

/** Workers have heaps of their own, which neither the page's totals nor its scan show. */
export class WorkerHeaps {
  readonly #reached: ReachedWorkers;
  readonly #recorders: Map<ReachedWorker, TotalsRecorder>;

  constructor(reached: ReachedWorkers) {
    this.#reached = reached;
    this.#recorders = new Map(reached.workers.map((worker) => [worker, new TotalsRecorder()]));
  }

  /** One total for each script, since the workers of a pool leak alike. */
  get growing(): GrowingWorker[] {
    const growing = [...this.#recorders].flatMap(([{ url }, { totals }]) =>
      totals.filter(grows).map((total) => ({ url, total })),
    );
    return growing
      .sort((a, b) => b.total.steadyGain - a.total.steadyGain)
      .filter(({ url }, index) => growing.findIndex((each) => each.url === url) === index);
  }

  async measure(): Promise<void> {
    await Promise.all(
      [...this.#recorders].map(async ([worker, recorder]) => {
        await within(PATIENCE_MS, "", weigh(worker)).then(
          (memory) => recorder.record(memory),
          () => this.#recorders.delete(worker),
        );
      }),
    );
  }

  release(): Promise<void> {
    return this.#reached.release();
  }
}
