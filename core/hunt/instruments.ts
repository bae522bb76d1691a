import { messageOf } from "../error-message.ts";
import { formatCount } from "../findings/wording.ts";
import type { Cdp } from "../host.ts";
import type { PageState } from "../session/page-state.ts";
import type { DeepGrowth } from "./deep-protocol.ts";
import { DeepScan } from "./deep-scan.ts";
import { SCAN_LIMITS, type ScanLimit } from "./limits.ts";
import type { HuntTarget } from "./target.ts";

const INVITATIONS = 12;
const INVITATION_GAP_MS = 150;

const WITHOUT_DEEP_SCAN =
  "Only what the probe sees was measured: arrays, plain objects, listeners and closures were not.";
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
  readonly notes: string[] = [];
  /** A full collection was seen before every measurement. */
  collected = true;
  readonly #target: HuntTarget;
  readonly #signal: AbortSignal | undefined;
  #scan: DeepScan | null = null;

  constructor(target: HuntTarget, signal: AbortSignal | undefined) {
    this.#target = target;
    this.#signal = signal;
    const { deepScan, session } = target;
    if ("unavailable" in deepScan) this.notes.push(`${deepScan.unavailable} ${WITHOUT_DEEP_SCAN}`);
    else this.#scan = new DeepScan(deepScan, session.client, signal);
  }

  get scansDeep(): boolean {
    return this.#scan !== null;
  }

  /** The scan goes first: it tells a probe that started late which objects are Proxies. */
  async baseline(cycles: number): Promise<PageState> {
    await this.#withScan((scan, cdp) => scan.baseline(cdp, cycles));
    return this.#measure(async () => {});
  }

  afterCycle(): Promise<PageState> {
    return this.#measure((scan, cdp) => scan.measure(cdp));
  }

  async deepGrowths(): Promise<DeepGrowth[]> {
    const conclusion = await this.#withScan((scan, cdp) => scan.conclude(cdp));
    for (const name of conclusion?.limitsPassed ?? []) this.notes.push(PAST_LIMIT[name]);
    return conclusion?.growths ?? [];
  }

  async release(): Promise<void> {
    await this.#scan?.release();
  }

  /** The probe looks before the collection as well, since its rules count what it saw on both sides of one. */
  async #measure(scanWork: (scan: DeepScan, cdp: Cdp) => Promise<void>): Promise<PageState> {
    const { session, collectGarbage, deepScan } = this.#target;
    const { gcEpoch } = (await session.refresh()).page;
    if ("unavailable" in deepScan) await collectGarbage();
    await this.#withScan(async (scan, cdp) => {
      await collectGarbage();
      await scanWork(scan, cdp);
    });
    if (this.collected && !(await this.#sawCollectionAfter(gcEpoch))) {
      this.collected = false;
      this.notes.push(WITHOUT_COLLECTION);
    }
    return session.refresh();
  }

  /** The evidence is the death of an object that the probe let go of. Invitations need no debugger. */
  async #sawCollectionAfter(epoch: number): Promise<boolean> {
    const { client } = this.#target.session;
    for (let invitations = 0; (await client.call("page", {})).gcEpoch <= epoch; invitations++) {
      this.#signal?.throwIfAborted();
      if (invitations === INVITATIONS) return false;
      await client.call("inviteGc", {});
      await new Promise((resolve) => setTimeout(resolve, INVITATION_GAP_MS));
    }
    return true;
  }

  async #withScan<Result>(work: (scan: DeepScan, cdp: Cdp) => Promise<Result>): Promise<Result | undefined> {
    const scan = this.#scan;
    const { deepScan, session } = this.#target;
    if (!scan || "unavailable" in deepScan) return undefined;
    try {
      return await deepScan.withDebugger((cdp) => work(scan, cdp));
    } catch (thrown) {
      this.#signal?.throwIfAborted();
      // If the page is gone, this says so, and that ends the hunt.
      await session.client.call("page", {});
      this.#scan = null;
      await scan.release();
      const cause = messageOf(thrown).replace(/\.?$/, ".");
      this.notes.push(`The deep scan stopped. ${cause} ${WITHOUT_DEEP_SCAN}`);
      return undefined;
    }
  }
}
