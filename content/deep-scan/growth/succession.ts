import { lastSize } from "../../../core/hunt/series.ts";
import { deref } from "../../base/intrinsics.ts";
import { type List, SafeMap } from "../probe-toolkit.ts";
import { identitiesIn } from "../reflection.ts";
import type { Copied } from "../traps/copy-trap.ts";
import { isTelling, sharingAnEnd, tellingEntries } from "./ends.ts";
import type { Newcomer } from "./newcomers.ts";

/* Nothing links a copy to the one before it, so the two are matched by their entries and sizes. */

/** The largest size up to `most` of which its group has lost a member; 0 if there is none. */
function sizeGone({ group }: Newcomer, most: number): number {
  let gone = 0;
  group?.sizesBefore?.forEach((count, size) => {
    if (size <= most && size > gone && (group.sizes?.get(size) ?? 0) < count) gone = size;
  });
  return gone;
}

/** Its group has more members of its size than at the last survey. */
function addsToItsSize({ group, size }: Newcomer): boolean {
  return (group?.sizes?.get(size) ?? 0) > (group?.sizesBefore?.get(size) ?? 0);
}

function remembering<Value>(read: (newcomer: Newcomer) => Value): (newcomer: Newcomer) => Value {
  const known = new SafeMap<Newcomer, Value>();
  return (newcomer) => {
    if (!known.has(newcomer)) known.set(newcomer, read(newcomer));
    return known.get(newcomer) as Value;
  };
}

/** One survey's new arrays, objects and collections, the largest first. */
export class Succession {
  readonly entriesOf = remembering(({ value, kind }) => tellingEntries(value, kind));
  readonly #identitiesOf = remembering(({ value, kind }) => identitiesIn(value, kind));
  readonly #fresh: List<Newcomer>;

  constructor(fresh: List<Newcomer>) {
    this.#fresh = fresh;
  }

  /**
   * The size of what a newcomer is likely a larger copy of; 0 if it is likely none. Where it has new objects, the
   * entries at one end that are not new tell. Otherwise a smaller member of its group must have gone.
   */
  sizeOfPredecessor(newcomer: Newcomer, isNew: (entry: unknown) => boolean, elapsed: number): number {
    const entries = this.entriesOf(newcomer);
    const firstNew = entries.findIndex(isNew);
    if (firstNew < 0)
      return sizeGone(newcomer, newcomer.size - elapsed) || sizeGone(newcomer, newcomer.size - 1);
    const inherited =
      firstNew > 0 ? entries.slice(0, firstNew) : entries.slice(entries.findLastIndex(isNew) + 1);
    // The warm-up left it with a cycle's gain at least.
    const isPlausible =
      inherited.length * elapsed >= entries.length - inherited.length && inherited.some(isTelling);
    return isPlausible && newcomer.group?.sizesBefore?.has(inherited.length) ? inherited.length : 0;
  }

  /** The larger copy that took its place; null if a larger one only looks like it. */
  largerCopyOf(copy: Copied, elapsed: number): Newcomer | null | undefined {
    const size = lastSize(copy.series);
    const sharesAnEnd = sharingAnEnd(copy.ends);
    const isAlike = (newcomer: Newcomer): boolean =>
      newcomer.kind === copy.kind && sharesAnEnd(this.entriesOf(newcomer));
    const smallestFrom = (least: number): Newcomer | undefined =>
      this.#fresh.findLast((newcomer) => newcomer.size >= least && isAlike(newcomer));
    // React also keeps the copy before the last, by which a steady rise would seem to falter.
    const successor = smallestFrom(size + elapsed) ?? smallestFrom(size + 1);
    if (!successor) return undefined;
    // Each render makes arrays of several lengths that end alike, and a leaked view keeps its own.
    const wasMadeAgain = this.#fresh.some((newcomer) => newcomer.size === size && isAlike(newcomer));
    return wasMadeAgain && (deref(copy.ref) || !addsToItsSize(successor)) ? null : successor;
  }

  /** The copy of any size that has lost some of its entries, gained others, and kept as many as a leak would. */
  reshuffledCopyOf({ kind, series, roster, actions }: Copied): Newcomer | undefined {
    const keptBy = (newcomer: Newcomer): number =>
      roster && newcomer.kind === kind ? roster.countCarriedOver(this.#identitiesOf(newcomer)) : 0;
    let successor: Newcomer | undefined;
    let mostKept = actions - 1;
    for (const newcomer of this.#fresh) {
      if (!roster || newcomer.size <= mostKept) break;
      const kept = keptBy(newcomer);
      if (kept <= mostKept) continue;
      mostKept = kept;
      successor = kept < newcomer.size && kept < lastSize(series) ? newcomer : undefined;
    }
    // Each render makes records of several sizes with mostly the same keys, of which a symbol may be new.
    const isMadeAgain = (newcomer: Newcomer): boolean =>
      newcomer.size === lastSize(series) && keptBy(newcomer) === mostKept;
    return successor && kind === "Object" && this.#fresh.some(isMadeAgain) ? undefined : successor;
  }
}
