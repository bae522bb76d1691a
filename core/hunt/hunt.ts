import type { Finding } from "../findings/finding.ts";
import { ProbeError } from "../protocol/probe-client.ts";
import type { HuntSummary } from "../report/format.ts";
import { Instruments } from "./instruments.ts";
import { FEWEST_CYCLES, MOST_CYCLES, WARM_UP } from "./limits.ts";
import { ProbeGrowth } from "./probe-growth.ts";
import type { HuntTarget } from "./target.ts";
import { reachVerdict } from "./verdict.ts";

export interface HuntProgress {
  /** In `warm-up` and `cycle` the action runs; in the others the hunt works. */
  phase: "warm-up" | "baseline" | "cycle" | "measure" | "verdict";
  /** From 1: which warm-up cycle or measured cycle this is. */
  cycle: number;
  /** How many cycles are measured. */
  cycles: number;
  /** Sentences on what the hunt could not do, so far. */
  notes: readonly string[];
}

export interface HuntPlan {
  /** Performs the action once, and ends where it began. */
  act(progress: HuntProgress): Promise<void>;
  cycles: number;
  /** Cycles before the baseline. Without it, as many run as `WARM_UP` allows. */
  warmUp?: number | undefined;
  onProgress?: ((progress: HuntProgress) => void) | undefined;
  signal?: AbortSignal | undefined;
}

export interface HuntResult {
  findings: Finding[];
  hunt: HuntSummary;
}

function checkCount(name: string, count: number, least: number): void {
  if (Number.isInteger(count) && count >= least && count <= MOST_CYCLES) return;
  throw new RangeError(`${name} must be a whole number from ${least} to ${MOST_CYCLES}, not ${count}.`);
}

/** A long warm-up is what lets a bounded cache reach its bound, and a quick action makes that cheap. */
function isWarm(done: number, startedAt: number, warmUp: number | undefined): boolean {
  if (warmUp !== undefined) return done >= warmUp;
  const { least, most, quickCycleMs, shortestMs } = WARM_UP;
  return (
    done >= most || (done >= least && Date.now() - startedAt >= Math.max(shortestMs, done * quickCycleMs))
  );
}

async function measureCycles(
  target: HuntTarget,
  plan: HuntPlan,
  instruments: Instruments,
): Promise<HuntResult> {
  const { cycles, signal } = plan;
  const { notes } = instruments;
  const enter = (phase: HuntProgress["phase"], cycle: number): HuntProgress => {
    signal?.throwIfAborted();
    const progress = { phase, cycle, cycles, notes: [...notes] };
    plan.onProgress?.(progress);
    return progress;
  };

  let warmUpCycles = 0;
  for (const startedAt = Date.now(); !isWarm(warmUpCycles, startedAt, plan.warmUp); ) {
    await plan.act(enter("warm-up", ++warmUpCycles));
  }
  await target.session.client.call("thorough", { on: true });
  const byProbe = new ProbeGrowth();
  enter("baseline", 0);
  let state = await instruments.baseline(cycles);
  byProbe.record(state);
  for (let cycle = 1; cycle <= cycles; cycle++) {
    await plan.act(enter("cycle", cycle));
    enter("measure", cycle);
    state = await instruments.afterCycle();
    byProbe.record(state);
  }
  enter("verdict", cycles);
  const byDeepScan = await instruments.deepGrowths();
  signal?.throwIfAborted();
  const { collected, scansDeep } = instruments;
  const findings = await reachVerdict({ state, byProbe, byDeepScan, collected }, target);
  return { findings, hunt: { warmUpCycles, cycles, collected, deepScan: scansDeep, notes } };
}

function explain(thrown: unknown): unknown {
  if (!(thrown instanceof ProbeError) || (thrown.failure !== "replaced" && thrown.failure !== "absent"))
    return thrown;
  return new Error(
    "The page was reloaded or left during the hunt. A new document starts with a new heap, so the action must stay in one.",
    { cause: thrown },
  );
}

/** Rejects as soon as `signal` aborts, however long `work` takes to notice. */
function untilAborted<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  return new Promise((resolve, reject) => {
    const onAbort = (): void => reject(signal?.reason);
    signal?.addEventListener("abort", onAbort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", onAbort));
  });
}

/**
 * Warms up, then measures after each cycle and a full garbage collection, and confirms what grew every time.
 * When cancelled it leaves the action where it is, cleans up the page, and rejects with the signal's reason.
 */
export async function runHunt(target: HuntTarget, plan: HuntPlan): Promise<HuntResult> {
  const { signal } = plan;
  checkCount("The number of cycles", plan.cycles, FEWEST_CYCLES);
  if (plan.warmUp !== undefined) checkCount("The warm-up", plan.warmUp, 1);
  signal?.throwIfAborted();
  const instruments = new Instruments(target, signal);
  const act: HuntPlan["act"] = (progress) => untilAborted(plan.act(progress), signal);
  try {
    // Ties the session to this document, so that an action that leaves it is noticed.
    await target.session.client.call("page", {});
    return await measureCycles(target, { ...plan, act }, instruments);
  } catch (thrown) {
    throw explain(thrown);
  } finally {
    await instruments.release();
    await target.session.client.call("thorough", { on: false }).catch(() => undefined);
  }
}
