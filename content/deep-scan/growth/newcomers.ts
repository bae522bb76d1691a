import type { Heap, Sighting } from "../heap.ts";
import { behindProxies, List, SafeSet } from "../probe-toolkit.ts";
import { forEachReference } from "../references.ts";
import { type Kind, kindOf } from "../reflection.ts";
import { type Group, Groups } from "./groups.ts";

/** An object that was made during the hunt, and that a survey found alive. */
export interface Newcomer {
  value: object;
  kind: Kind;
  size: number;
  bornIn: number;
  group: Group | null;
}

/** Sorts a survey's objects into groups, and gathers the new ones for the detectors that work by elimination. */
export class Newcomers {
  readonly groups = new Groups();
  /** Empty between surveys. */
  all = new List<Newcomer>();

  see({ value, kind, size, keys, bornIn, listed }: Sighting): void {
    const group = listed ? this.groups.count(value, kind, size, keys) : null;
    if (bornIn > 0) this.all.push({ value, kind, size, bornIn, group });
  }

  /** Those that `holders` do not keep alive by references that a script can see. */
  notKeptBy(holders: List<object>, heap: Heap): List<Newcomer> {
    const reached = new SafeSet<object>();
    const pending = holders.slice();
    const follow = (reference: object): void => {
      const to = behindProxies(reference);
      if (!to || reached.has(to) || heap.isOld(to) || !heap.wasSeen(to)) return;
      reached.add(to);
      pending.push(to);
    };
    for (let from = pending.pop(); from; from = pending.pop()) forEachReference(from, kindOf(from), follow);
    return this.all.filter(({ value }) => !reached.has(value));
  }
}
