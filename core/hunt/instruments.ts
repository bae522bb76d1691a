import { messageOf } from "../error-message.ts";
import type { Finding } from "../findings/finding.ts";
import { formatBytes, formatCount } from "../findings/wording.ts";
import type { Cdp } from "../host.ts";
import { pause } from "../pause.ts";
import { hasComponentFaults } from "../session/directives-components.ts";
import type { PageState } from "../session/page-state.ts";
import { pullResources } from "../session/resources-state.ts";
import { hasCallers, stackAt } from "../session/stack-table.ts";
import type { PendingTimers } from "./candidate.ts";
import { DeepScan, type ScanResult } from "./deep-scan.ts";
import { MOST_SCANNED_BYTES, SCAN_LIMITS, type ScanLimit } from "./limits.ts";
import {
  outwait,
  outwaitTimeouts,
  type RequestWatch,
  requestsPileUp,
  restMs,
  withoutPassingTimers,
} from "./passing-work.ts";
import { type GrowingResource, ProbeCounts } from "./probe-counts.ts";
import { ProbeRecords } from "./probe-records.ts";
import { sampleCode } from "./served-code.ts";
import type { HuntTarget } from "./target.ts";
import {
  isSmallHeap,
  type MeasuredTotal,
  type Reading,
  readMemory,
  readTotals,
  TotalsRecorder,
} from "./totals.ts";
import { TrackedCollections } from "./tracked-collections.ts";
import { type GrowingWorker, WorkerHeaps } from "./worker-heaps.ts";

/** All that a hunt has measured. */
export interface Evidence {
  /** The page after the last cycle. */
  state: PageState;
  tracked: TrackedCollections;
  counts: ProbeCounts;
  resources: GrowingResource[];
  scan: ScanResult | undefined;
  totals: MeasuredTotal[];
  growingWorkers: GrowingWorker[];
  /** From the baseline to the end of the last cycle. */
  measuredMs: number;
  /** The most that the probe's own records may have added to the heap in a cycle. */
  probeBytes: number;
  /** Something fell, and has enough entries left to be leaking beneath those that pass. */
  mayHideLeak: boolean;
  /** A full garbage collection was seen before every measurement. */
  collected: boolean;
}

/** After the last measurement the page has emptied something that had seemed to leak, or a part of it. */
export interface Aftermath {
  /** Given where it was a part: how long passing work took to end. */
  restMs: number | undefined;
}

/** The engine takes memory for the probe's code as that warms up, which on a small heap would look like growth. */
const REHEARSALS = 10;
const STACKS_LOADED_EARLY = 5;
const INVITATIONS = 12;
const INVITATION_GAP_MS = 150;

const WITHOUT_DEEP_SCAN =
  "Only what the probe sees was measured: arrays, plain objects, strings and closures were not.";
const WITHOUT_COLLECTION =
  "The browser did not collect garbage before every measurement. What grew may be garbage, so nothing is confirmed.";
const PAST_LIMIT: Record<ScanLimit, string> = {
  growths: `More than ${SCAN_LIMITS.growths} things grew, and only the fastest were judged. Hunt again after a fix.`,
  weakCollections: `The deep scan measured only the first ${formatCount(SCAN_LIMITS.weakCollections)} weak collections.`,
  closures: `The search for what holds a leak gave up after ${formatCount(SCAN_LIMITS.closures)} closures.`,
};

/** Measures a page, each time after a full garbage collection. If the deep scan fails, the probe goes on alone. */
export class Instruments {
  /** Sentences on what could not be done. */
  readonly notes = new Set<string>();
  collected = true;
  /** The cycles' requests outlasted the wait for them. */
  awaitsAnswers = false;
  /** Makes the scan spare no effort from now on. */
  searchWidely = false;
  readonly #target: HuntTarget;
  readonly #signal: AbortSignal | undefined;
  readonly #counts = new ProbeCounts();
  readonly #probeRecords = new ProbeRecords();
  readonly #totals = new TotalsRecorder();
  readonly #warmUpAt = Date.now();
  #scan: DeepScan | null = null;
  #workers: WorkerHeaps | undefined;
  #hasDebugger: boolean;
  #tracked: TrackedCollections | undefined;
  #isScanUndecided = false;
  #baselineAt = 0;
  #lastCycleAt = 0;
  #concludedAt = 0;

  constructor(target: HuntTarget, signal: AbortSignal | undefined) {
    this.#target = target;
    this.#signal = signal;
    const { deepScan, session, resolver } = target;
    this.#hasDebugger = !("unavailable" in deepScan);
    if ("unavailable" in deepScan) this.notes.add(`${deepScan.unavailable} ${WITHOUT_DEEP_SCAN}`);
    else {
      const codeOf: ConstructorParameters<typeof DeepScan>[2] = async (adder) =>
        sampleCode(await (this.#tracked as TrackedCollections).traceOf(adder), resolver);
      this.#scan = new DeepScan(deepScan, session.client, codeOf, signal);
    }
  }

  get scansDeep(): boolean {
    return this.#scan !== null;
  }

  /** Something skips cycles, and more of them would tell whether it leaks. */
  get isUndecided(): boolean {
    return (
      this.#counts.isUndecided("rule", "piled") ||
      (this.#scan ? this.#isScanUndecided : this.#counts.isUndecided("instance"))
    );
  }

  /** What the heap has gained in nearly every recent cycle. */
  get steadyHeapGain(): number {
    return this.#totals.totals.find(({ metric }) => metric === "heap")?.steadyGain ?? 0;
  }

  /** Call it before the warm-up. */
  async start(): Promise<void> {
    const { client } = this.#target.session;
    // Some resources are only watched from now on, and the watch itself takes memory.
    await client.call("thorough", { on: true });
    this.#counts.noteStart((await pullResources(client)).sites);
  }

  /** The scan goes first: it tells a probe that started late which objects are Proxies. */
  async baseline(cycles: number, warmUpCycles: number): Promise<void> {
    this.#counts.notePlan(cycles, warmUpCycles);
    const loading = this.#loadSources();
    const measurement = await this.#withDebugger(async (cdp) => {
      let { heap } = await readMemory(cdp);
      if (heap > MOST_SCANNED_BYTES) {
        await this.#collect(cdp);
        ({ heap } = await readMemory(cdp));
      }
      return (await this.#admitsHeap(heap)) ? this.#scan?.baseline(cdp, cycles, warmUpCycles) : undefined;
    });
    await loading;
    await this.#measure(async (cdp, { heap, workers }) => {
      this.#totals.addBuffers(measurement?.wasmBytes);
      const reached = workers ? await this.#target.reachWorkers?.() : undefined;
      this.#workers = reached && new WorkerHeaps(reached);
      await this.#workers?.measure();
      if (!isSmallHeap(heap)) return;
      for (let round = 0; round < REHEARSALS; round++) await this.#target.session.refresh();
      await this.#discountScan(cdp);
    });
    this.#baselineAt = Date.now();
  }

  async afterCycle(): Promise<void> {
    this.#lastCycleAt = Date.now();
    const weighing = this.#workers?.measure();
    await this.#measure(async (cdp, { heap }) => {
      if (!(await this.#admitsHeap(heap))) return;
      const measurement = await this.#scan?.measure(cdp, { searchWidely: this.searchWidely });
      this.#totals.addBuffers(measurement?.wasmBytes);
      this.#isScanUndecided = measurement?.undecided ?? false;
      if (measurement?.emptied) this.#totals.noteEmptied();
      if (measurement?.surveyed || isSmallHeap(heap)) await this.#discountScan(cdp);
    });
    await weighing;
  }

  /** Leaves the scan as it is, so that more cycles can follow. */
  async evidence(): Promise<Evidence> {
    const { session } = this.#target;
    const named = hasComponentFaults(session.state) ? await session.nameComponents() : session.state;
    const state = named ?? (await session.refresh());
    const tracked = new TrackedCollections(state, this.#target);
    this.#tracked = tracked;
    const resources = await withoutPassingTimers(
      this.#counts.resources(state),
      session.client,
      this.#lastCycleAt,
    );
    const scan = await this.#withDebugger(async (cdp) =>
      this.#scan?.conclude(
        cdp,
        resources.map(({ site, series, isRoot }) => ({ id: site.id, series, isRoot })),
      ),
    );
    this.#concludedAt = Date.now();
    for (const name of scan?.limitsPassed ?? []) this.notes.add(PAST_LIMIT[name]);
    const totals = this.#hasDebugger ? this.#totals.totals : [];
    return {
      state,
      tracked,
      counts: this.#counts,
      resources,
      scan,
      totals,
      growingWorkers: this.#workers?.growing ?? [],
      measuredMs: this.#lastCycleAt - this.#baselineAt,
      probeBytes: this.#probeRecords.bytesPerCycle,
      mayHideLeak: this.#counts.mayHideLeak || !!scan?.mayHideLeak,
      collected: this.collected,
    };
  }

  /** Waits for passing work, and answers with nothing if the evidence still holds. */
  async aftermath(
    { state, scan, mayHideLeak }: Evidence,
    leaks: readonly Finding[],
    requests: RequestWatch | undefined,
    slowTimers: PendingTimers | undefined,
  ): Promise<Aftermath | undefined> {
    const { session } = this.#target;
    const work = {
      warmUpAt: this.#warmUpAt,
      baselineAt: this.#baselineAt,
      lastCycleAt: this.#lastCycleAt,
      animatesUntil: scan?.animatesForMs ? this.#concludedAt + scan.animatesForMs : 0,
      hasTurnover: mayHideLeak,
      sites: state.resources?.sites ?? [],
      requests,
    };
    await outwait(work, leaks, session, this.#signal);
    // To rest for the slow timers after each further cycle would take minutes.
    const rest = restMs(work);
    if (slowTimers) await outwaitTimeouts(work, slowTimers.delay, this.#signal);
    this.awaitsAnswers = requestsPileUp(work);
    await this.#withDebugger((cdp) => this.#collect(cdp));
    const rested = await session.refresh();
    const goesOn = this.#counts.wasEmptied(rested) || this.#counts.isUnsettled(rested);
    const byScan = await this.#withDebugger(async (cdp) => this.#scan?.recheck(cdp, goesOn));
    if (!goesOn && !byScan?.emptied && !byScan?.ebbed) return undefined;
    this.#totals.noteEmptied();
    const ebbed = this.#counts.restartEbbed(rested) || byScan?.ebbed;
    return { restMs: ebbed ? rest : undefined };
  }

  /** Whether the plain data that the last evidence saw piling up is the page's, and not the probe's own. */
  async isPileOfPage(): Promise<boolean> {
    return (await this.#withDebugger(async (cdp) => this.#scan?.reachesPile(cdp))) ?? false;
  }

  /** Call it before further cycles, since a conclusion leaves code and caches in the page. */
  async resume(): Promise<void> {
    await this.#withDebugger((cdp) => this.#discountScan(cdp));
  }

  async release(): Promise<void> {
    await Promise.all([this.#scan?.release(), this.#workers?.release()]);
  }

  /** The probe looks before the collection as well, since its rules count what it saw on both sides of one. */
  async #measure(scanWork: (cdp: Cdp, reading: Reading) => Promise<void>): Promise<void> {
    const { session, collectGarbage, deepScan } = this.#target;
    const uncollected = await session.refresh();
    if ("unavailable" in deepScan) await collectGarbage();
    await this.#withDebugger(async (cdp) => {
      await this.#collect(cdp);
      // Finalizers free more after a collection, which would hide what the scan takes. A small heap can afford another.
      if (isSmallHeap((await readMemory(cdp)).heap)) await this.#collect(cdp);
      const reading = await readTotals(cdp);
      this.#totals.record(reading);
      await scanWork(cdp, reading);
    });
    if (this.collected && !(await this.#sawCollectionAfter(uncollected.page.gcEpoch))) {
      this.collected = false;
      this.notes.add(WITHOUT_COLLECTION);
    }
    const state = await session.refresh();
    this.#counts.record(state, uncollected);
    if (this.#counts.hasJustFallen) this.#totals.noteEmptied();
    this.#probeRecords.record(state);
  }

  /** The verdict will need the scripts and their maps, which can load while the page is busy with the scan. */
  async #loadSources(): Promise<void> {
    const { session, resolver } = this.#target;
    const table = await session.client.call("stacks", { from: 0 }).catch(() => []);
    const stacks = table.flatMap((entry, id) => (hasCallers(entry) ? stackAt(table, id) : []));
    await Promise.all(stacks.slice(0, STACKS_LOADED_EARLY).map((stack) => resolver.resolve(stack, "create")));
  }

  /** The console keeps all that is logged while a debugger listens, which is no leak of the page's. */
  async #collect(cdp: Cdp): Promise<void> {
    await cdp.send("Runtime.discardConsoleEntries");
    await this.#target.collectGarbage();
  }

  async #discountScan(cdp: Cdp): Promise<void> {
    await this.#collect(cdp);
    this.#totals.discount(await readMemory(cdp));
  }

  /** Past the limit the scan is given up, and the totals are still measured. */
  async #admitsHeap(bytes = 0): Promise<boolean> {
    if (bytes <= MOST_SCANNED_BYTES) return true;
    if (this.#scan) {
      await this.#stopScan(
        `The heap has ${formatBytes(bytes)}, and a scan of more than ${formatBytes(MOST_SCANNED_BYTES)} could crash the tab.`,
      );
    }
    return false;
  }

  async #stopScan(cause: string): Promise<void> {
    const scan = this.#scan;
    this.#scan = null;
    await scan?.release();
    this.notes.add(`The deep scan stopped. ${cause} ${WITHOUT_DEEP_SCAN}`);
  }

  /** The evidence is the death of an object that the probe let go of. Invitations need no debugger. */
  async #sawCollectionAfter(epoch: number): Promise<boolean> {
    const { client } = this.#target.session;
    for (let invitations = 0; (await client.call("page", {})).gcEpoch <= epoch; invitations++) {
      this.#signal?.throwIfAborted();
      if (invitations === INVITATIONS) return false;
      await client.call("inviteGc", {});
      await pause(INVITATION_GAP_MS);
    }
    return true;
  }

  async #withDebugger<Result>(work: (cdp: Cdp) => Promise<Result>): Promise<Result | undefined> {
    const { deepScan, session } = this.#target;
    if (!this.#hasDebugger || "unavailable" in deepScan) return undefined;
    try {
      return await deepScan.withDebugger(work);
    } catch (thrown) {
      this.#signal?.throwIfAborted();
      // If the page is gone, this says so, and that ends the hunt.
      await session.client.call("page", {});
      this.#hasDebugger = false;
      await this.#stopScan(messageOf(thrown).replace(/\.?$/, "."));
      return undefined;
    }
  }
}
