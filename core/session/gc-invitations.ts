import type { PageInfo } from "../protocol/page.ts";
import type { Suspicion } from "../rules/rule.ts";

const SHORTEST_GAP_MS = 1_000;
const LONGEST_GAP_MS = 20_000;

/** Paces invited collections: prompt for a new doubt, ever rarer on a page that raises doubts all the time. */
export class GcInvitations {
  #lastAt = Number.NEGATIVE_INFINITY;
  #gap = SHORTEST_GAP_MS;

  isDue(doubts: readonly Suspicion[], { now }: PageInfo): boolean {
    const waited = now - this.#lastAt;
    if (doubts.length === 0) {
      if (waited > 2 * this.#gap) this.#gap = SHORTEST_GAP_MS;
      return false;
    }
    if (waited < this.#gap) return false;
    this.#gap = Math.min(this.#gap * 1.3, LONGEST_GAP_MS);
    this.#lastAt = now;
    return true;
  }
}
