import type { Finding } from "../findings/finding.ts";
import { pause } from "../pause.ts";
import { ProbeError } from "../protocol/probe-client.ts";
import type { HuntSummary } from "../report/format.ts";
import { describeMapProblem } from "../sources/positions.ts";
import { describeWait } from "./bounds/slow-timers.ts";
import { type Evidence, Instruments } from "./instruments.ts";
import { FEWEST_CYCLES, FOLLOW_UP, MOST_CYCLES, WARM_UP } from "./limits.ts";
import type { RequestWatch } from "./passing-work.ts";
import type { HuntTarget } from "./target.ts";
import { reachVerdict, type Verdict } from "./verdict.ts";

export interface HuntProgress {
  /** In `warm-up` and `cycle` the action runs; in the others the hunt works. */
  phase: "warm-up" | "baseline" | "cycle" | "measure" | "verdict";
  /** From 1: which warm-up cycle or measured cycle this is. */
  cycle: number;
  /** How many cycles are measured. It rises when the hunt needs more to settle a doubt. */
  cycles: number;
  /** Sentences on what the hunt could not do, so far. */
  notes: readonly string[];
  /** In `verdict`: how long it waits, and for which timer that may release what grew. */
  wait?: string;
}

export interface HuntPlan {
  /** Performs the action once, and ends where it began. */
  act(progress: HuntProgress): Promise<void>;
  cycles: number;
  /** Cycles before the baseline. Without it, as many run as `WARM_UP` allows. */
  warmUp?: number | undefined;
  /** Without it, the hunt cannot wait for slow requests. */
  requests?: RequestWatch | undefined;
  onProgress?: ((progress: HuntProgress) => void) | undefined;
  signal?: AbortSignal | undefined;
}

export interface HuntResult {
  findings: Finding[];
  hunt: HuntSummary;
}

const STILL_UNDECIDED =
  "Something grew now and then, too seldom to judge. Make one cycle do the action more often.";

const UNANSWERED =
  "The action's requests were still unanswered ten seconds after the last cycle. What waits for them counts as a leak.";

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

/** One run of a plan. */
class Hunt {
  readonly #target: HuntTarget;
  readonly #plan: HuntPlan;
  readonly #instruments: Instruments;
  #warmUpCycles = 0;
  #cycle = 0;
  #cycles: number;
  /** How long the page is left to itself between a cycle and its measurement. */
  #restMs = 0;

  constructor(target: HuntTarget, plan: HuntPlan, instruments: Instruments) {
    this.#target = target;
    this.#plan = plan;
    this.#instruments = instruments;
    this.#cycles = plan.cycles;
  }

  async run(): Promise<HuntResult> {
    const instruments = this.#instruments;
    await this.#warmUp();
    this.#enter("baseline", 0);
    await instruments.baseline(this.#cycles, this.#warmUpCycles);
    const startedAt = Date.now();
    await this.#measureUpTo(this.#cycles);
    await this.#followUp(Math.max(FOLLOW_UP.leastMs, Date.now() - startedAt));
    let verdict = await this.#judge();
    if (await this.#comesToRest(verdict.doubt?.restingGain)) verdict = await this.#judge();
    if (verdict.doubt || (verdict.dataPilesUp && (await instruments.isPileOfPage()))) {
      instruments.searchWidely = true;
      await this.#resumeFor(FOLLOW_UP.unexplainedCycles);
      verdict = await this.#judge();
    }
    const { collected, scansDeep: deepScan } = instruments;
    const { findings, totals } = verdict;
    if (instruments.awaitsAnswers && findings.some(({ confidence }) => confidence === "confirmed"))
      instruments.notes.add(UNANSWERED);
    const scripts = new Set(
      findings.flatMap(({ growthStack, creationStack }) =>
        [...growthStack, ...creationStack].map(({ url }) => url),
      ),
    );
    const problems = this.#target.resolver.mapProblems().filter(({ script }) => scripts.has(script));
    const notes = [...instruments.notes, ...problems.map(describeMapProblem)];
    const summary = { warmUpCycles: this.#warmUpCycles, cycles: this.#cycle, collected, deepScan, notes };
    return { findings, hunt: totals.length > 0 ? { ...summary, totals } : summary };
  }

  async #warmUp(): Promise<void> {
    await this.#instruments.start();
    for (const startedAt = Date.now(); !isWarm(this.#warmUpCycles, startedAt, this.#plan.warmUp); ) {
      await this.#plan.act(this.#enter("warm-up", ++this.#warmUpCycles));
    }
  }

  async #measureUpTo(cycles: number): Promise<void> {
    this.#cycles = cycles;
    while (this.#cycle < cycles) {
      await this.#plan.act(this.#enter("cycle", ++this.#cycle));
      this.#enter("measure", this.#cycle);
      if (this.#restMs > 0) await untilAborted(pause(this.#restMs), this.#plan.signal);
      await this.#instruments.afterCycle();
    }
  }

  /** Goes on while something that skips cycles has neither kept its rhythm nor stopped. */
  async #followUp(milliseconds: number): Promise<void> {
    const last = this.#cycle + FOLLOW_UP.mostCycles;
    for (const end = Date.now() + milliseconds; this.#instruments.isUndecided; ) {
      if (this.#cycle === last || Date.now() > end) {
        this.#instruments.notes.add(STILL_UNDECIDED);
        return;
      }
      await this.#measureUpTo(this.#cycle + 1);
    }
  }

  /** A wide search lists the heap in every cycle. Plain cycles are far quicker, and a warm-up soon has a quiet one. */
  async #comesToRest(restingGain: number | undefined): Promise<boolean> {
    if (restingGain === undefined) return false;
    await this.#instruments.resume();
    for (const last = this.#cycle + FOLLOW_UP.warmingCycles; this.#cycle < last; ) {
      await this.#measureUpTo(this.#cycle + 1);
      if (this.#instruments.steadyHeapGain <= restingGain) return true;
    }
    return false;
  }

  async #resumeFor(cycles: number): Promise<void> {
    await this.#instruments.resume();
    await this.#measureUpTo(this.#cycle + cycles);
  }

  async #weigh(): Promise<[Evidence, Verdict]> {
    this.#enter("verdict", this.#cycle);
    const evidence = await this.#instruments.evidence();
    this.#plan.signal?.throwIfAborted();
    return [evidence, await reachVerdict(evidence, this.#warmUpCycles + this.#cycle, this.#target)];
  }

  /**
   * A further cycle shows a fall in whatever the page has emptied meanwhile, which clears it. What has lost only a
   * part is judged by cycles that are each measured at rest.
   */
  async #judge(): Promise<Verdict> {
    const [evidence, verdict] = await this.#weigh();
    const leaks = verdict.findings.filter(({ growth, bound }) => growth && !bound);
    if (leaks.length === 0 && !evidence.mayHideLeak) return verdict;
    const { slowTimers } = verdict;
    if (slowTimers) this.#enter("verdict", this.#cycle, { wait: describeWait(slowTimers) });
    const aftermath = await this.#instruments.aftermath(evidence, leaks, this.#plan.requests, slowTimers);
    if (!aftermath) return verdict;
    const { restMs } = aftermath;
    this.#restMs = restMs ?? this.#restMs;
    await this.#resumeFor(restMs ? FOLLOW_UP.pacedCycles : FOLLOW_UP.emptiedCycles);
    return (await this.#weigh())[1];
  }

  #enter(phase: HuntProgress["phase"], cycle: number, details?: Pick<HuntProgress, "wait">): HuntProgress {
    this.#plan.signal?.throwIfAborted();
    const progress = { phase, cycle, cycles: this.#cycles, notes: [...this.#instruments.notes], ...details };
    this.#plan.onProgress?.(progress);
    return progress;
  }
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
 * Warms up, then measures after each cycle and a full garbage collection, and confirms what keeps growing.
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
    return await new Hunt(target, { ...plan, act }, instruments).run();
  } catch (thrown) {
    throw explain(thrown);
  } finally {
    await instruments.release();
    await target.session.client.call("thorough", { on: false }).catch(() => undefined);
  }
}
