import { type Signal, signal } from "@preact/signals";
import scanScript from "../../content/deep-scan/deep-scan.ts?page-script";
import shimsScript from "../../content/shims/private-stores.ts?page-script";
import type { PanelHost } from "../../core/host.ts";
import { type HuntProgress, type HuntResult, runHunt } from "../../core/hunt/hunt.ts";
import type { HuntTarget } from "../../core/hunt/target.ts";
import { createTraceResolver } from "../../core/sources/trace-resolver.ts";
import type { LivePage } from "../store/inspected-page.ts";

export interface HuntChoices {
  repeats: number;
  deepScan: boolean;
}

function targetFor({ session, context }: LivePage, host: PanelHost, deepScan: boolean): HuntTarget {
  const { withDebugger, evaluate, collectGarbage } = context;
  const common = { session, resolver: createTraceResolver(context.loadText) };
  const unavailable = host.unavailable("deepScan") ?? (deepScan ? null : "The deep scan was turned off.");
  if (unavailable === null)
    return { ...common, collectGarbage, deepScan: { scanScript, shimsScript, withDebugger, evaluate } };
  // Forcing a collection takes the debugger too, so the hunt is left to invite one.
  return { ...common, collectGarbage: async () => {}, deepScan: { unavailable } };
}

/** A hunt in which the user performs the action, and says when it is done. */
export class GuidedHunt {
  readonly progress: Signal<HuntProgress | null> = signal(null);
  /** Null if it was cancelled. */
  readonly result: Promise<HuntResult | null>;
  readonly #cancellation = new AbortController();
  #onActionDone: (() => void) | null = null;

  constructor(live: LivePage, host: PanelHost, { repeats, deepScan }: HuntChoices) {
    const { signal: cancelled } = this.#cancellation;
    this.result = runHunt(targetFor(live, host, deepScan), {
      cycles: repeats,
      warmUp: 1,
      signal: cancelled,
      act: () =>
        new Promise((resolve) => {
          this.#onActionDone = resolve;
        }),
      onProgress: (progress) => {
        this.progress.value = progress;
      },
    }).then(
      (result) => (cancelled.aborted ? null : result),
      (thrown) => (cancelled.aborted ? null : Promise.reject(thrown)),
    );
  }

  actionDone(): void {
    this.#onActionDone?.();
    this.#onActionDone = null;
  }

  cancel(): void {
    this.#cancellation.abort();
  }
}
