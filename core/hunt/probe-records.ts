import { CAPS, CHARACTERS_PER_STACK_ENTRY } from "../protocol/wire.ts";
import type { PageState } from "../session/page-state.ts";

/** At most what one event takes in the probe's log, with its binding and text. */
const LOGGED_EVENT_BYTES = 400;
const ORIGIN_BYTES = 100;
/** Above this, a full table drops old origins for the new ones. */
const MOST_LASTING_ORIGINS = CAPS.entryOrigins * 0.9;

/** The probe's own records that grow with the page's activity: its event log, its stacks and its entries' origins. */
export class ProbeRecords {
  readonly #logBytes: number[] = [];
  readonly #origins: number[] = [];

  record({ directives, stacks, page }: PageState): void {
    const events = Math.min(directives.nextEvent, CAPS.directiveEvents);
    this.#logBytes.push(
      stacks.reduce(
        (sum, { length }) => sum + length + CHARACTERS_PER_STACK_ENTRY,
        events * LOGGED_EVENT_BYTES,
      ),
    );
    this.#origins.push(Math.min(page.originCount ?? 0, MOST_LASTING_ORIGINS));
  }

  /** The most that they may add to the heap in a cycle. Origins come at an even pace, until their table is full. */
  get bytesPerCycle(): number {
    const logGains = this.#logBytes
      .slice(2)
      .map((bytes, index) => bytes - (this.#logBytes[index + 1] as number));
    const [before = 0, last = before] = this.#origins.slice(-2);
    return Math.max(0, ...logGains) + Math.max(0, last - before) * ORIGIN_BYTES;
  }
}
