import type { CodeSample } from "../../../core/hunt/deep-protocol.ts";
import { indexInText, max, min, sliceText } from "../../base/intrinsics.ts";
import type { List } from "../probe-toolkit.ts";
import type { SearchRoots } from "../search-roots.ts";

/** The living closures of the function that a stack frame is in, and where in its source that frame is. */
export interface AddingFunction {
  closures: List<object>;
  at: number;
  lead?: string;
}

const MOST_CLOSURES = 8;

/** Where a source has the sample, with the same text before it as far as the source goes. Minified callbacks read alike. */
function placeAfterLead(source: string, sample: string, lead: string): number {
  for (let place = indexInText(source, sample); place >= 0; place = indexInText(source, sample, place + 1)) {
    const preceding = sliceText(source, max(0, place - lead.length), place);
    if (preceding === sliceText(lead, lead.length - preceding.length)) return place;
  }
  return -1;
}

function findBy({ lead, before, after }: CodeSample, roots: SearchRoots): AddingFunction | undefined {
  const sample = before + after;
  const source = roots
    .sources()
    .find(
      (each) =>
        each.length >= sample.length &&
        placeAfterLead(each, sample, lead) >= 0 &&
        roots.closuresOf(each).length > 0,
    );
  if (!source) return undefined;
  const closures = roots.closuresOf(source).slice(0, MOST_CLOSURES);
  return { closures, at: placeAfterLead(source, sample, lead) + before.length, lead };
}

/**
 * A stack names no function object, so the function is found by its text: the shortest source that has the sample.
 * Where the frame's own closures are all gone, that is the function around it.
 */
export function findFunction(sample: CodeSample, roots: SearchRoots): AddingFunction | undefined {
  const { before, after } = sample;
  let found = findBy(sample, roots);
  // Line ends in an inline script differ from the served ones, so shorter samples are tried next.
  for (let width = before.length + after.length; !found && width > 8; width >>= 3) {
    const start = sliceText(before, before.length - min(width, before.length));
    found = findBy({ lead: "", before: start, after: sliceText(after, 0, width) }, roots);
  }
  return found;
}
