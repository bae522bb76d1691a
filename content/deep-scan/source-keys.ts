import { sliceText } from "../base/intrinsics.ts";

const LONGEST_WHOLE = 1_000;
const SAMPLE = 100;

/**
 * Stands for a function's text in a Map. The text is a slice of its script, but V8 copies a key, and a bundle's
 * outer functions would each add the whole bundle to the heap.
 */
export function keyOfSource(source: string): string {
  const { length } = source;
  if (length <= LONGEST_WHOLE) return source;
  const sampleAt = (start: number): string => sliceText(source, start, start + SAMPLE);
  return `${length} ${sampleAt(0)}${sampleAt(length >> 1)}${sampleAt(length - SAMPLE)}`;
}
