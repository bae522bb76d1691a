import { inNextFrame, later, now, quietly, root } from "../base/intrinsics.ts";
import { memberOf } from "./hunted/natives.ts";

/** A hidden or paused page has no turn. */
const LONGEST_WAIT_MS = 1_000;
const MOST_QUESTIONS = 1_000;

const isHidden = memberOf<boolean>("Document", "hidden");

/** A debugger's request jumps the page's queue, so after a stall it comes before the timers that were due. */
export class NextTurn {
  #questionsLeft = MOST_QUESTIONS;
  readonly #deadline = now() + LONGEST_WAIT_MS;

  constructor() {
    const come = (): void => {
      this.#questionsLeft = 0;
    };
    if (quietly(() => isHidden(root.document))) come();
    else if (!quietly(() => inNextFrame(() => inNextFrame(() => later(come, 0))))) later(come, 0);
  }

  /** The page has had two frames and has run its due timers, or will not. */
  hasCome(): boolean {
    return this.#questionsLeft-- <= 0 || now() > this.#deadline;
  }
}
