import { sliceText } from "../base/intrinsics.ts";

const LONGEST_WHOLE = 1_000;
const SAMPLE = 100;

/**
 * Stands for a text in a Map, which keeps a copy of each key. A function's text is only a slice of its script, and a
 * bundle's outer functions would each add the whole bundle to the heap.
 */
export function keyOfText(text: string): string {
  const { length } = text;
  if (length <= LONGEST_WHOLE) return text;
  const sampleAt = (start: number): string => sliceText(text, start, start + SAMPLE);
  return `${length} ${sampleAt(0)}${sampleAt(length >> 1)}${sampleAt(length - SAMPLE)}`;
}
