import type { Measurement, MeasureTask, Recheck, RecheckTask } from "../../core/hunt/deep-protocol.ts";
import { DEFAULT_CYCLES } from "../../core/hunt/limits.ts";
import type { Trend } from "../../core/hunt/series.ts";
import { ceil, min } from "../base/intrinsics.ts";
import { watchTeardowns } from "../retainers/teardowns.ts";
import { Copies } from "./growth/copies.ts";
import type { Detector, Growth, Scan } from "./growth/detector.ts";
import { Holders } from "./growth/holders.ts";
import { LargeValues } from "./growth/large-values.ts";
import { Newcomers } from "./growth/newcomers.ts";
import { ObjectGroups } from "./growth/object-groups.ts";
import { PendingPromises } from "./growth/pending-promises.ts";
import { RingBuffers } from "./growth/ring-buffers.ts";
import { WasmMemories } from "./growth/wasm-memories.ts";
import { WeakCollections } from "./growth/weak-collections.ts";
import { Heap } from "./heap.ts";
import type { Opener, Work } from "./hidden-slots.ts";
import { Piles } from "./piles.ts";
import { searchPrivatePlaces } from "./private-places.ts";
import { List } from "./probe-toolkit.ts";
import { SearchRoots } from "./search-roots.ts";
import { type Undo, undoAll } from "./wrapping.ts";

/** In objects. A small heap is listed in a blink; a larger one twice, unless a third count is needed. */
const LARGEST_SMALL_HEAP = 20_000;

const NO_WORK = new List<never>();

/** Runs the detectors through a hunt, and decides when the heap must be listed, which is the costly part. */
export class GrowthWatch {
  readonly piles = new Piles();
  readonly #heap = new Heap();
  readonly #roots = new SearchRoots();
  readonly #newcomers = new Newcomers();
  readonly #memories = new WasmMemories();
  readonly #largeValues = new LargeValues((buffer) => this.#memories.owns(buffer));
  readonly #holders: Holders;
  readonly #copies: Copies;
  readonly #detectors = new List<Detector>();
  readonly #plannedCycles: number;
  readonly #warmUpCycles: number;
  #cycle = 0;
  /** The cycle of the last survey that has ended. */
  #surveyedCycle = 0;
  #searchesWidely = false;
  /** Traps last for a cycle, and the watch on teardowns until the end. */
  #traps = new List<Undo>();
  readonly #teardownWatches = new List<Undo>();

  constructor(plannedCycles: number, warmUpCycles: number) {
    this.#warmUpCycles = warmUpCycles;
    this.#plannedCycles = plannedCycles;
    const rings = new RingBuffers();
    const holders = new Holders(plannedCycles, (value) => rings.has(value));
    this.#holders = holders;
    const lasting = (): List<object> => holders.objects(this.#surveyedCycle).concat(rings.objects());
    const copies = new Copies(plannedCycles, this.#newcomers, lasting);
    this.#copies = copies;
    const groups = new ObjectGroups(this.#newcomers, () =>
      lasting().concat(copies.objects(this.#surveyedCycle)),
    );
    this.#detectors.push(
      holders,
      rings,
      copies,
      this.#largeValues,
      this.#memories,
      new PendingPromises(),
      new WeakCollections(),
      groups,
    );
  }

  get searchesWidely(): boolean {
    return this.#searchesWidely;
  }

  get isSurveyFresh(): boolean {
    return this.#surveyedCycle === this.#cycle;
  }

  scanWith(opener: Opener, widens = false): Scan {
    const cycle = this.#cycle;
    return {
      heap: this.#heap,
      roots: this.#roots,
      opener,
      cycle,
      actions: this.#warmUpCycles + cycle,
      widens,
    };
  }

  *baseline(opener: Opener): Work<Measurement> {
    yield* this.#survey(this.scanWith(opener));
    return { surveyed: true, undecided: false, emptied: false, wasmBytes: this.#memories.bytes };
  }

  /** Call it after a full garbage collection. */
  *measure({ searchWidely }: MeasureTask, opener: Opener): Work<Measurement> {
    this.#cycle++;
    this.#removeTraps();
    const scan = this.scanWith(opener, searchWidely && !this.#searchesWidely);
    this.#searchesWidely = searchWidely;
    const emptied = yield* this.#wasEmptied(scan);
    for (const detector of this.#detectors) yield* detector.measure?.(scan) ?? NO_WORK;
    const surveyed = searchWidely || this.#isSurveyDue();
    if (surveyed) yield* this.#survey(scan);
    for (const detector of this.#detectors) detector.endCycle?.(scan);
    this.#traps = this.#detectors.flatMap((detector) => detector.setTraps?.(scan) ?? new List<Undo>());
    if (this.#cycle === 1 || this.#cycle === this.#middleCycle) {
      this.#teardownWatches.push(
        watchTeardowns(
          this.#detectors.flatMap((detector) => detector.specimens?.(scan) ?? new List<object>()),
        ),
      );
    }
    return { surveyed, undecided: this.#isUndecided(), emptied, wasmBytes: this.#memories.bytes };
  }

  /** Call it after a full garbage collection. */
  *recheck({ goesOn }: RecheckTask, opener: Opener): Work<Recheck> {
    const scan = this.scanWith(opener);
    const emptied = yield* this.#wasEmptied(scan);
    return { emptied, ebbed: this.#holders.restartEbbed(scan, goesOn || emptied) };
  }

  mayHideLeak(scan: Scan): boolean {
    return this.#holders.mayHideLeak(scan);
  }

  *#wasEmptied(scan: Scan): Work<boolean> {
    yield* scan.opener.open(this.#largeValues.toOpen());
    return this.#detectors.some((detector) => detector.wasEmptied?.(scan));
  }

  *growths(scan: Scan): Work<List<Growth>> {
    this.#removeTraps();
    // Groups are mostly dragged along by a leak, so they are no reason yet.
    if (this.#copies.hasSteadyRise || this.#largeValues.hasSteadyRise) yield* this.surveyIfStale(scan);
    yield* scan.opener.open(this.#detectors.flatMap((detector) => detector.toOpen?.() ?? new List<object>()));
    return this.#detectors.flatMap((detector) => detector.growths(scan));
  }

  /** Counts the groups again if that was not done in this cycle, and answers whether it had to. */
  *surveyIfStale(scan: Scan): Work<boolean> {
    if (this.isSurveyFresh) return false;
    yield* this.#survey(scan);
    return true;
  }

  release(): void {
    this.#removeTraps();
    undoAll(this.#teardownWatches)();
    for (const detector of this.#detectors) detector.release?.();
  }

  /** A leak that skips cycles has risen by then. */
  get #middleCycle(): number {
    return min(ceil(DEFAULT_CYCLES / 2), ceil(this.#plannedCycles / 2));
  }

  #trends(of: "trends" | "surveyedTrends"): List<Trend> {
    return this.#detectors.flatMap((detector) => detector[of]?.() ?? new List<Trend>());
  }

  #isSurveyDue(): boolean {
    const cycle = this.#cycle;
    if (cycle === this.#middleCycle || this.#copies.needsSurvey) return true;
    // Its last survey waits for the conclusion, since more cycles may yet be added.
    if (this.#heap.size > LARGEST_SMALL_HEAP) return false;
    return (
      cycle === 1 ||
      cycle === this.#plannedCycles ||
      this.#trends("surveyedTrends").some(
        (trend) =>
          trend === "growing" ||
          trend === "undecided" ||
          (trend === "rose-once" && cycle < this.#middleCycle),
      )
    );
  }

  /** On a large page something has always risen once, and a survey in each further cycle would take too long. */
  #isUndecided(): boolean {
    const trends = this.#trends("trends");
    if (this.#heap.size > LARGEST_SMALL_HEAP) return trends.includes("undecided");
    const isPatient = this.#plannedCycles >= DEFAULT_CYCLES;
    return (
      trends.includes("undecided") ||
      this.#trends("surveyedTrends").includes("undecided") ||
      (isPatient && trends.includes("rose-once"))
    );
  }

  *#survey(scan: Scan): Work {
    const newcomers = this.#newcomers;
    const values = this.#largeValues;
    const seeing = this.#detectors.filter(({ seeObject }) => seeObject);
    newcomers.groups.beginSurvey();
    yield* values.reread(scan);
    yield* this.#heap.survey(scan.cycle, {
      object: (sighting) => {
        newcomers.see(sighting);
        if (scan.cycle === 0 && sighting.listed) this.#roots.consider(sighting);
        for (let index = 0; index < seeing.length; index++) seeing[index]?.seeObject?.(sighting, scan);
      },
      value: (value, owner, key) => values.seeValue(value, owner, key, scan),
      searchHiddenPlaces: (discover) => this.#searchPrivatePlaces(scan, discover),
    });
    newcomers.groups.endSurvey(scan.cycle);
    for (const detector of this.#detectors) yield* detector.endSurvey?.(scan) ?? NO_WORK;
    newcomers.all = new List();
    this.#surveyedCycle = scan.cycle;
  }

  *#searchPrivatePlaces(scan: Scan, discover: (found: object) => void): Work {
    if (scan.cycle > 0 && !scan.widens) return;
    yield* searchPrivatePlaces(scan, this.#searchesWidely, {
      object: discover,
      variable: (variable) => this.#largeValues.seeVariable(variable, scan),
    });
  }

  #removeTraps(): void {
    undoAll(this.#traps)();
  }
}
