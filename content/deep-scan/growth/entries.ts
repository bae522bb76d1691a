import { gainOf, lastSize, type Series } from "../../../core/hunt/series.ts";
import { isObject } from "../../base/intrinsics.ts";
import type { Heap } from "../heap.ts";
import { List, SafeSet, textOf } from "../probe-toolkit.ts";
import { forEachReference } from "../references.ts";
import { clip, forEachEntry, type Kind } from "../reflection.ts";
import { bytesOfPrimitive, bytesOfSlot } from "../shallow-size.ts";
import type { Growth } from "./detector.ts";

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

/** The growth of an array, object or collection, whose last entries are taken to be the ones that it gained. */
export function growthOfHolder(holder: object, kind: Kind, series: Series, heap: Heap): Growth {
  const gained = newEntriesOf(holder, kind, heap);
  const size = lastSize(series);
  const gain = gainOf(series);
  const samples = new List<string>();
  const texts = new SafeSet<unknown>();
  let ownBytes = gain * bytesOfSlot(kind, size);
  let repeatedBytes = 0;
  let after = size;
  forEachEntry(holder, kind, (value, key) => {
    if (--after < 0 || after >= gain) return;
    if (after < SAMPLES) samples.push(entryText(value, key, kind));
    if (!isObject(key) && kind !== "Array") ownBytes += bytesOfPrimitive(key, kind);
    if (isObject(value)) return;

    if (typeof value === "string" && texts.has(value)) repeatedBytes += bytesOfPrimitive(value, kind);
    else ownBytes += bytesOfPrimitive(value, kind);
    texts.add(value);
  });
  const shape = kind === "function" || kind === "node" || kind === "opaque" ? "Object" : kind;
  return { shape, series, holder, gained, ownBytes, repeatedBytes, samples, isRoot: true };
}
