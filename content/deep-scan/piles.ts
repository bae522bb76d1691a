import type { Growth, Scan } from "./growth/detector.ts";
import type { Work } from "./hidden-slots.ts";
import { PathFinder } from "./paths.ts";
import { derefAll, List, listWith, SafeSet, weakAll } from "./probe-toolkit.ts";

/** The plain data that the last conclusion saw piling up. The search for it is slow, so it waits until it is asked for. */
export class Piles {
  #members = new List<WeakRef<object>>();

  get isEmpty(): boolean {
    return this.#members.length === 0;
  }

  note(piles: List<Growth>): void {
    this.#members = weakAll(piles.flatMap(({ witnesses, gained }) => witnesses ?? gained) as List<object>);
  }

  /** The probe's own records can pile up too, but no path from the page leads to them. */
  *isAnyReached(scan: Scan): Work<boolean> {
    const objects = derefAll(this.#members);
    if (objects.length === 0) return false;
    const finder = new PathFinder(scan, new SafeSet());
    yield* finder.find(listWith({ objects, needed: false }), new List());
    return objects.some((value) => finder.links.has(value));
  }
}
