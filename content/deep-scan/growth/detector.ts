import type { Shape } from "../../../core/hunt/deep-protocol.ts";
import type { Series, Trend } from "../../../core/hunt/series.ts";
import type { StackId } from "../../../core/protocol/fields.ts";
import type { Link } from "../../retainers/retained.ts";
import type { Heap, Sighting } from "../heap.ts";
import type { Opener, Work } from "../hidden-slots.ts";
import { List, unlisted } from "../probe-toolkit.ts";
import type { SearchRoots } from "../search-roots.ts";
import type { Culprit } from "../traps/culprit.ts";
import type { Undo } from "../wrapping.ts";

/** The scan's knowledge during one task. */
export interface Scan {
  readonly heap: Heap;
  readonly roots: SearchRoots;
  readonly opener: Opener;
  /** The cycle that has just ended; 0 at the baseline. */
  readonly cycle: number;
  /** How often the action has run, with the warm-up. */
  readonly actions: number;
  /** Memory grows that nothing explains, and this cycle's survey is to spare no effort. */
  readonly widens: boolean;
}

/** Something that has grown, while it is being explained. It holds page objects strongly. */
export interface Growth {
  shape: Shape;
  series: Series;
  /** The one object or string that grows, where there is one. */
  holder: object | string | null;
  /** What it gained during the hunt, oldest first: entries, members or callbacks. */
  gained: List<object>;
  /** The bytes that it gained apart from those objects: slots, keys and text. */
  ownBytes?: number;
  /** How many entries those are, if not as many as the series gained. */
  entries?: number;
  /** Further bytes, if its equal strings are not one string. */
  repeatedBytes?: number;
  /** How many things it keeps that no script can see. */
  unseen?: number;
  /** For a string, to which no search can lead: the slot that has it. */
  link?: Link;
  /** For a group of like objects. */
  isMember?(value: object): boolean;
  /** How many of its newest members only took the place of others, as those of a view that each cycle renders anew. */
  turnover?: number;
  /** For plain data: each action so far has left the same number. */
  pilesUp?: boolean;
  /** For what may be alive only because something else keeps it: the objects that show whether that is so. */
  witnesses?: List<object>;
  /** It keeps what it gained alive by itself. */
  isRoot: boolean;
  replaced?: boolean;
  /** It has passing entries too, and the culprit may be the code that added one of those. */
  isStackDoubtful?: boolean;
  capacity?: number;
  label?: string;
  culprit?: Culprit | undefined;
  /** For a collection that the probe tracks: the stack that added most of what it gained. */
  addStack?: StackId;
  resource?: number;
  /** For a resource, which has no holder: the objects by which code names it, such as a node and its parent. */
  standIns?: List<object>;
  samples: List<string>;
}

/** Finds one kind of growth. Between two tasks it holds no page object strongly. */
export interface Detector {
  /** These two are called during a survey, which lists the heap. */
  seeObject?(sighting: Sighting, scan: Scan): void;
  endSurvey?(scan: Scan): Work | undefined;
  /** Called after each cycle, before any survey. */
  measure?(scan: Scan): Work | undefined;
  /** Called after each cycle's measurement and survey. */
  endCycle?(scan: Scan): void;
  /** The trends of what it can measure in any cycle, and of what only a survey can. */
  trends?(): List<Trend>;
  surveyedTrends?(): List<Trend>;
  /** Whether something that was growing when it was last measured is gone, or has lost all that it had gained. */
  wasEmptied?(scan: Scan): boolean;
  /** Watches the next cycle for the lines that cause the growth. */
  setTraps?(scan: Scan): List<Undo>;
  /** Some of the objects that it gains. */
  specimens?(scan: Scan): List<object>;
  /** What the debugger must open before `growths` is called. */
  toOpen?(): List<object>;
  growths(scan: Scan): List<Growth>;
  release?(): void;
}

/** A series that is still being measured. */
export class Recording implements Series {
  readonly cycles = new List<number>();
  readonly sizes = new List<number>();

  /** Answers false if the size fell, after which it can no longer be a leak. */
  record(cycle: number, size: number): boolean {
    const before = this.sizes.at(-1) ?? 0;
    this.cycles.push(cycle);
    this.sizes.push(size);
    return size >= before;
  }

  /** One that had this size at each of these cycles. */
  static flat(cycles: List<number>, size: number): Recording {
    const recording = new Recording();
    for (const cycle of cycles) recording.record(cycle, size);
    return recording;
  }
}
unlisted(Recording.prototype);
