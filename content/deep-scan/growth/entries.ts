import { gainOf, lastSize, rateOf, type Series } from "../../../core/hunt/series.ts";
import { ceil, isObject } from "../../base/intrinsics.ts";
import type { Heap } from "../heap.ts";
import { List, ranked, readerTools, SafeMap, SafeSet, tally, textOf } from "../probe-toolkit.ts";
import { forEachReference } from "../references.ts";
import { clip, forEachEntry, identitiesIn, identityOf, type Kind, sizeOf } from "../reflection.ts";
import { bytesOfPrimitive, bytesOfSlot } from "../shallow-size.ts";
import type { Growth } from "./detector.ts";
import type { Roster } from "./roster.ts";

interface Passing {
  count: number;
  identities: SafeSet<unknown>;
  values: SafeSet<unknown>;
}

const SAMPLES = 3;

function entryText(value: unknown, key: unknown, kind: Kind): string {
  return kind === "Array" || kind === "Set" ? textOf(value) : clip(`${textOf(key)} → ${textOf(value)}`);
}

export function newEntriesOf(holder: object, kind: Kind, heap: Heap): List<object> {
  const entries = new List<object>();
  forEachReference(holder, kind, (to) => {
    if (!heap.isOld(to)) entries.push(to);
  });
  return entries;
}

/** The keys and values of the last cycle's entries, where they are mostly those of the view that is showing. */
function passersBy(holder: object, kind: Kind, roster: Roster | undefined): Passing {
  const passing = { count: 0, identities: new SafeSet<unknown>(), values: new SafeSet<unknown>() };
  if (!roster?.hasTurnover) return passing;
  forEachEntry(holder, kind, (value, key) => {
    const identity = identityOf(value, key, kind);
    if (!roster.isNewest(identity)) return;
    passing.count++;
    passing.identities.add(identity);
    passing.values.add(value);
  });
  return passing;
}

/** As with `unshift`, or `[entry, ...list]`. */
function growsAtFront(holder: object, kind: Kind, heap: Heap, roster: Roster | undefined): boolean {
  if (kind !== "Array") return false;
  const entries = identitiesIn(holder, kind);
  const { 0: first, [entries.length - 1]: last } = entries;
  if (isObject(first) && isObject(last) && heap.isOld(first) !== heap.isOld(last)) return heap.isOld(last);
  return !!roster?.isNewestFirst(entries);
}

/** The growth of an array, object or collection, whose newest lasting entries are taken to be the ones that it gained. */
export function growthOfHolder(
  holder: object,
  kind: Kind,
  series: Series,
  heap: Heap,
  roster?: Roster,
): Growth {
  const { count: passing, identities, values } = passersBy(holder, kind, roster);
  const gained = newEntriesOf(holder, kind, heap).filter(
    (each) => !identities.has(each) && !values.has(each),
  );
  const size = passing > 0 ? sizeOf(holder, kind) : lastSize(series);
  const earlierCycles = series.cycles.at(-2) as number;
  const entries = passing > 0 ? ceil(rateOf(series) * earlierCycles) : gainOf(series);
  const samples = new List<string>();
  const texts = new SafeSet<unknown>();
  const addStacks = new SafeMap<number, number>();
  let ownBytes = entries * bytesOfSlot(kind, size);
  let repeatedBytes = 0;
  const isNewestFirst = growsAtFront(holder, kind, heap, roster);
  let lasting = 0;
  forEachEntry(holder, kind, (value, key) => {
    const identity = identityOf(value, key, kind);
    if (identities.has(identity)) return;
    const newer = isNewestFirst ? lasting++ : size - passing - ++lasting;
    if (newer < 0 || newer >= entries) return;
    if (newer < SAMPLES) samples.push(entryText(value, key, kind));
    const addStack = readerTools.addStackOf?.(holder, identity) ?? null;
    if (addStack !== null) tally(addStacks, addStack);
    if (!isObject(key) && kind !== "Array") ownBytes += bytesOfPrimitive(key, kind);
    if (isObject(value)) return;

    if (typeof value === "string" && texts.has(value)) repeatedBytes += bytesOfPrimitive(value, kind);
    else ownBytes += bytesOfPrimitive(value, kind);
    texts.add(value);
  });
  const shape = kind === "function" || kind === "node" || kind === "opaque" ? "Object" : kind;
  if (isNewestFirst) gained.reverse();
  const addStack = ranked(addStacks)[0] ?? null;
  return { shape, series, holder, gained, entries, ownBytes, repeatedBytes, samples, addStack, isRoot: true };
}
