import { type Signal, signal } from "@preact/signals";
import type { UserFlow } from "@puppeteer/replay";
import { describeStep } from "../../core/flows/describe-step.ts";
import { exploreLinks, type LinkProgress } from "../../core/flows/explore.ts";
import { DEFAULT_MAX_LINKS } from "../../core/flows/link-choice.ts";
import { huntRecording, type ReplayOptions } from "../../core/flows/replay.ts";
import { type HuntPlan, type HuntProgress, type HuntResult, runHunt } from "../../core/hunt/hunt.ts";
import { DEFAULT_CYCLES } from "../../core/hunt/limits.ts";
import type { HuntTarget } from "../../core/hunt/target.ts";
import type { InspectedPage } from "../store/inspected-page.ts";
import type { Store } from "../store/store.ts";
import { driveTab } from "./drive-tab.ts";
import { targetFor } from "./hunt-target.ts";

/** Someone is watching, and would rather hear of a missing element soon. */
const STEP_LIMIT_MS = 10_000;

/** Who performs the action: the user, a recording, or the page's links. */
export type HuntWay = { repeats: number } | { flow: UserFlow } | { links: true };

/** One hunt of the shown page, from its start until its verdict is in the Leaks tab. */
export class HuntRun {
  readonly progress: Signal<HuntProgress | null> = signal(null);
  /** The step that is being replayed, in words. */
  readonly step: Signal<string | null> = signal(null);
  readonly link: Signal<LinkProgress | null> = signal(null);
  readonly isByHand: boolean;
  /** Answers whether there is a verdict, which there is not after a cancellation. */
  readonly finished: Promise<boolean>;
  readonly #store: Store;
  readonly #deepScan: boolean;
  readonly #cancellation = new AbortController();
  #hunted: { page: InspectedPage; target: HuntTarget; resumePolling(): void } | undefined;
  #onActionDone: (() => void) | null = null;

  constructor(store: Store, way: HuntWay, deepScan: boolean) {
    this.#store = store;
    this.#deepScan = deepScan;
    this.isByHand = "repeats" in way;
    const cancelled = this.#cancellation.signal;
    this.finished = this.#conduct(way)
      .then((result) => {
        if (this.#hunted && !cancelled.aborted) store.showHuntResult(this.#hunted.page, result);
        return !cancelled.aborted;
      })
      .catch((thrown) => (cancelled.aborted ? false : Promise.reject(thrown)))
      .finally(() => this.#hunted?.resumePolling());
  }

  actionDone(): void {
    this.#onActionDone?.();
    this.#onActionDone = null;
  }

  cancel(): void {
    this.#cancellation.abort();
    this.#hunted?.resumePolling();
  }

  async #conduct(way: HuntWay): Promise<HuntResult> {
    if ("repeats" in way) {
      const act = (): Promise<void> =>
        new Promise((resolve) => {
          this.#onActionDone = resolve;
        });
      return this.#hunt({ act, cycles: way.repeats, warmUp: 1 });
    }
    const store = this.#store;
    const limitMs = STEP_LIMIT_MS;
    return driveTab(store, this.#cancellation.signal, (tab) => {
      const hunt = async (act: HuntPlan["act"]): Promise<HuntResult> => {
        // The trial of a link can have reloaded the page.
        if (!this.#hunted && store.page.value) await store.refresh(store.page.value);
        await tab.poll(limitMs, async () => store.page.value?.live.value);
        return this.#hunt({ act, cycles: DEFAULT_CYCLES, requests: tab.requests });
      };
      if ("links" in way) {
        const onLink = (link: LinkProgress): void => {
          this.link.value = link;
        };
        return exploreLinks(tab, { maxLinks: DEFAULT_MAX_LINKS, limitMs, hunt, onLink });
      }
      const onStep: ReplayOptions["onStep"] = ({ step }) => {
        this.step.value = describeStep(step);
      };
      return huntRecording(tab, way.flow, { limitMs, onStep }, hunt);
    });
  }

  #hunt(plan: Pick<HuntPlan, "act" | "cycles" | "warmUp" | "requests">): Promise<HuntResult> {
    const store = this.#store;
    const page = store.page.value;
    const live = page?.live.value;
    if (page && live) {
      this.#hunted ??= {
        page,
        target: targetFor(live, store.host, this.#deepScan),
        resumePolling: store.holdPolling(),
      };
    }
    if (!this.#hunted) throw new Error("The page is gone.");
    const onProgress = (progress: HuntProgress): void => {
      this.progress.value = progress;
    };
    return runHunt(this.#hunted.target, { ...plan, onProgress, signal: this.#cancellation.signal });
  }
}
