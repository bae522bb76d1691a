import type { CodeSample } from "../../../core/hunt/deep-protocol.ts";
import { indexInText, min, sliceText } from "../../base/intrinsics.ts";
import type { List } from "../probe-toolkit.ts";
import type { SearchRoots } from "../search-roots.ts";

/** The living closures of the function that a stack frame is in, and where in its source that frame is. */
export interface AddingFunction {
  closures: List<object>;
  at: number;
}

const MOST_CLOSURES = 8;

/**
 * A stack names no function object, so the function is found by its text: the shortest source that has the sample.
 * Where the frame's own closures are all gone, that is the function around it.
 */
export function findFunction({ before, after }: CodeSample, roots: SearchRoots): AddingFunction | undefined {
  // Line ends in an inline script differ from the served ones, so a shorter sample is tried next.
  for (let width = before.length + after.length; width > 8; width >>= 3) {
    const start = sliceText(before, before.length - min(width, before.length));
    const sample = start + sliceText(after, 0, width);
    const source = roots
      .sources()
      .find(
        (each) =>
          each.length >= sample.length && indexInText(each, sample) >= 0 && roots.closuresOf(each).length > 0,
      );
    if (source)
      return {
        closures: roots.closuresOf(source).slice(0, MOST_CLOSURES),
        at: indexInText(source, sample) + start.length,
      };
  }
  return undefined;
}
