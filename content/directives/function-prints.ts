import { quote, sliceText } from "../base/intrinsics.ts";
import { internStack } from "../base/stacks.ts";
import { clip } from "../values/preview.ts";
import { functionName, sourceOf } from "../values/reflection.ts";

const END_CHARACTERS = 120;

/**
 * No script can ask where a function is defined without calling it. So its name, its length and both ends of its
 * text go into the stack table, and the session finds that text in the page's scripts.
 */
export function printFunction(fn: unknown): number | null {
  if (typeof fn !== "function") return null;
  const source = sourceOf(fn);
  const head = quote(sliceText(source, 0, END_CHARACTERS));
  const tail = quote(sliceText(source, source.length > END_CHARACTERS ? -END_CHARACTERS : source.length));
  return internStack(`[${quote(clip(functionName(fn)))},${source.length},${head},${tail}]`);
}
