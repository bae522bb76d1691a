import * as v from "valibot";
import type { Cdp } from "../host.ts";
import { id } from "../protocol/fields.ts";
import type { ProbeClient } from "../protocol/probe-client.ts";
import { PROBE_GLOBAL } from "../protocol/wire.ts";
import { findPrivateStores } from "../session/shims-scan.ts";
import type { Place } from "../sources/positions.ts";
import {
  type Adder,
  type CodeSample,
  type ConcludeTask,
  Conclusion,
  Measurement,
  type MeasureTask,
  type Need,
  Recheck,
  ScanStep,
  type ScanTask,
} from "./deep-protocol.ts";
import { placesOf } from "./function-places.ts";
import { type Argument, ScanDebugger } from "./scan-debugger.ts";
import type { DeepScanAccess } from "./target.ts";

export interface ScanResult extends Omit<Conclusion, "locations"> {
  /** By ticket: where a function is defined, in the script as served. */
  places: (Place | null)[];
}

/** Far more requests than the scan's own caps allow, so only a page that lies gets here. */
const MOST_STEPS = 100_000;

function validated<Output>(schema: v.GenericSchema<unknown, Output>, reply: unknown): Output {
  const parsed = v.safeParse(schema, reply, { abortEarly: true });
  if (parsed.success) return parsed.output;
  throw new Error(
    `Keyhole refused the scan's reply: it has a bad ${v.getDotPath(parsed.issues[0]) ?? "form"}.`,
  );
}

/** Drives the scan in the page, one task at a time. The debugger is needed during a task, and not between two. */
export class DeepScan {
  readonly #access: DeepScanAccess;
  readonly #client: ProbeClient;
  readonly #signal: AbortSignal | undefined;
  readonly #sampleCode: (adder: Adder) => Promise<CodeSample[]>;
  #handle: number | null = null;
  #ourScripts: (string | undefined)[] | undefined;

  constructor(
    access: DeepScanAccess,
    client: ProbeClient,
    sampleCode: (adder: Adder) => Promise<CodeSample[]>,
    signal: AbortSignal | undefined,
  ) {
    this.#sampleCode = sampleCode;
    this.#access = access;
    this.#client = client;
    this.#signal = signal;
  }

  async baseline(cdp: Cdp, cycles: number, warmUpCycles: number): Promise<Measurement> {
    const expression = `(${this.#access.scanScript}).createScan(${cycles}, ${warmUpCycles})`;
    return validated(Measurement, await this.#run(cdp, { name: "baseline" }, expression));
  }

  async measure(cdp: Cdp, task: Omit<MeasureTask, "name">): Promise<Measurement> {
    return validated(Measurement, await this.#run(cdp, { name: "measure", ...task }, this.#scanExpression()));
  }

  async conclude(cdp: Cdp, resources: ConcludeTask["resources"]): Promise<ScanResult> {
    const reply = await this.#run(cdp, { name: "conclude", resources }, this.#scanExpression());
    const { locations, ...conclusion } = validated(Conclusion, reply);
    return { ...conclusion, places: await placesOf(cdp, locations) };
  }

  /** Call it after a full garbage collection. */
  async recheck(cdp: Cdp, goesOn: boolean): Promise<Recheck> {
    return validated(Recheck, await this.#run(cdp, { name: "recheck", goesOn }, this.#scanExpression()));
  }

  /** Whether a path from the page leads to what the last conclusion saw piling up. */
  async reachesPile(cdp: Cdp): Promise<boolean> {
    return validated(v.boolean(), await this.#run(cdp, { name: "reachPile" }, this.#scanExpression()));
  }

  /** Needs no debugger, so it also works after a detach. Where the page is gone, there is nothing to release. */
  async release(): Promise<void> {
    if (this.#handle === null) return;
    const script = `void ${this.#scanExpression()}?.release()`;
    this.#handle = null;
    await this.#access.evaluate(script).catch(() => undefined);
  }

  #scanExpression(): string {
    return `this.${PROBE_GLOBAL}.resolve(${this.#handle})`;
  }

  async #run(cdp: Cdp, task: ScanTask, expression: string): Promise<unknown> {
    const scanDebugger = new ScanDebugger(cdp);
    let heap: string | undefined;
    const answerTo = async (step: Need, scan: string): Promise<Argument[]> => {
      if (step.need === "code") return [{ value: await Promise.all(step.adders.map(this.#sampleCode)) }];
      const { need } = step;
      if (need === "proxies") return [{ value: await scanDebugger.proxies(scan) }];
      if (need === "slots") {
        this.#ourScripts ??= await scanDebugger.ourScripts(scan);
        return scanDebugger.slots(scan, this.#ourScripts);
      }
      heap = await scanDebugger.heap(this.#client);
      return [{ objectId: heap }];
    };
    try {
      const { objectId: scan } = await scanDebugger.evaluate(expression);
      if (!scan) throw new Error("It was left waiting for more than ten minutes.");
      this.#handle ??= validated(id, await scanDebugger.call(scan, "handle()"));
      let step = validated(ScanStep, await scanDebugger.call(scan, "start(answer[0])", [{ value: task }]));
      for (let steps = 0; "need" in step; steps++) {
        this.#signal?.throwIfAborted();
        if (steps === MOST_STEPS) throw new Error("It never finished.");
        const answer = await answerTo(step, scan);
        step = validated(ScanStep, await scanDebugger.call(scan, "resume(answer)", answer));
      }
      // Afterwards, since by now the probe has been told of every Proxy that it must not look into. Where the
      // search fails, a private store is still found, as a growing array or object.
      if (task.name === "baseline") {
        await findPrivateStores(cdp, this.#client, this.#access.shimsScript, heap).catch(() => undefined);
      }
      return step.result;
    } finally {
      await scanDebugger.release();
    }
  }
}
