import { formatCount } from "../../core/findings/wording.ts";
import { CAPS, type CapName } from "../../core/protocol/wire.ts";

/** For each cap: what it counts, and what the user loses past it. */
const CAP_WORDING: Record<CapName, [counted: string, effect: string]> = {
  collections: [
    "tracked collections",
    "Further ones are only counted, as estimates. A sixth of the limit is kept for those that grow.",
  ],
  sites: ["creation sites", "Collections from further sites share a row without a position."],
  stackCharacters: ["characters of stacks", "Further stacks are shortened or left out."],
  weakKeys: [
    "weak keys",
    "Weak collections and shims list only some of their keys, and their sizes are estimates.",
  ],
  entryOrigins: ["entry origins", "The oldest entries no longer say which line added them."],
  scannedEntries: ["scanned entries", "Larger collections are searched for detached elements only that far."],
  resources: ["listeners, timers and other resources", "Further ones are not counted. A hunt counts more."],
  resourceSites: ["places that acquire resources", "Those that hold the fewest are left out."],
  directives: ["directives", "Further directives are not listed."],
  bindings: ["bindings", "Some bindings are not checked for faults."],
  directiveEvents: ["directive events", "The page keeps only its newest events between two looks."],
  holdings: [
    "holdings of one binding",
    "What else it starts is not checked at its unload. Two thirds of the limit can be entries and collections.",
  ],
  faults: ["different faults of one directive", "Its rarest faults are not listed."],
  shims: ["shims", "Further shims are not listed."],
  searchedObjects: ["objects", "A deep scan finds the shims that are further from the global object."],
  searchedElements: ["elements", "Data that a library left on further elements is not listed."],
};

/** Most large pages reach these, and they matter only to the Shims view, so they are told there. */
export function limitsShimSearch(name: CapName): boolean {
  return name === "searchedObjects" || name === "searchedElements";
}

export function describeCap(name: CapName): { limit: string; effect: string } {
  const [counted, effect] = CAP_WORDING[name];
  return { limit: `${formatCount(CAPS[name])} ${counted}`, effect };
}
