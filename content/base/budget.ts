import { ceil, later, max, min, now } from "./intrinsics.ts";

/** Something recorded, which stands for `weight` events: itself and those skipped after it. */
export interface Weighted {
  weight: number;
}

const STRIDE_GROWTH = 1.23;
const MAX_STRIDE = 1 << 16;
const THOROUGH_FACTOR = 40;
/** In recordings: how far the budget may be overdrawn, and how much it must regain to record everything again. */
const OVERDRAFT = 40;
const RECOVERY = 15;
/** So many recordings in quick succession make a burst. */
const BUSY = 40;

/** By how much budgets and caps are multiplied; above 1 in a hunt. */
export let allowance = 1;

/** A hunt trades speed for completeness. */
export function setThorough(on: boolean): void {
  allowance = on ? THOROUGH_FACTOR : 1;
}

/**
 * Rations costly recording: everything at ordinary rates, ever fewer samples in a burst. A hot path runs
 * `--budget.skip < 0` and nothing else; when that holds, it records the event and calls `spend`.
 */
export class Budget {
  skip = 0;
  readonly #burst: number;
  readonly #perMillisecond: number;
  #spent = 0;
  #spentAt = 0;
  #stride = 1;
  #last: Weighted | undefined = undefined;
  #resetPending = false;

  constructor(burst: number, perMillisecond: number) {
    this.#burst = burst;
    this.#perMillisecond = perMillisecond;
  }

  /** Whether a burst is under way, in which what only repeats itself should be recorded the cheap way. */
  isBusy(): boolean {
    return this.#spent - this.#repaidBy(now()) / allowance > BUSY;
  }

  /** Pays for one recording, sets how many events to skip, and adds them to the weight of `sample`. */
  spend(sample?: Weighted): void {
    const time = now();
    const burst = this.#burst * allowance;
    this.#spent = max(0, min(this.#spent, burst + OVERDRAFT) - this.#repaidBy(time)) + 1;
    this.#spentAt = time;
    // The odd growth factor keeps the stride from falling into step with a loop in the page.
    if (this.#spent > burst) this.#stride = min(this.#stride * STRIDE_GROWTH, MAX_STRIDE);
    else if (this.#spent < burst - RECOVERY) this.#stride = 1;
    this.skip = ceil(this.#stride) - 1;
    this.#last = sample;
    if (sample) sample.weight += this.skip;
    if (this.skip > 0 && !this.#resetPending) {
      this.#resetPending = true;
      later(this.#endBurst, 20);
    }
  }

  #repaidBy(time: number): number {
    return (time - this.#spentAt) * this.#perMillisecond * allowance;
  }

  /** Without this, a burst's last stride would hide the ordinary events that follow it. */
  readonly #endBurst = (): void => {
    if (this.#last) this.#last.weight -= max(0, this.skip);
    this.#last = undefined;
    this.#resetPending = false;
    this.skip = 0;
  };
}
