import { later, now, quietly, root } from "../base/intrinsics.ts";
import { memberOf } from "./hunted/natives.ts";

/** A hidden or paused page has no turn. */
const LONGEST_WAIT_MS = 1_000;
const MOST_QUESTIONS = 1_000;

const requestFrame = memberOf<number>("Window", "requestAnimationFrame");
const isHidden = memberOf<boolean>("Document", "hidden");

/** A debugger's request jumps the page's queue, so after a stall it comes before the timers that were due. */
export class NextTurn {
  #questionsLeft = MOST_QUESTIONS;
  readonly #deadline = now() + LONGEST_WAIT_MS;

  constructor() {
    const afterDueTimers = (): void => void later(() => (this.#questionsLeft = 0), 0);
    if (quietly(() => isHidden(root.document))) this.#questionsLeft = 0;
    else if (!quietly(() => requestFrame(root, afterDueTimers))) afterDueTimers();
  }

  /** The page has had a frame and has run its due timers, or will not. */
  hasCome(): boolean {
    return this.#questionsLeft-- <= 0 || now() > this.#deadline;
  }
}
