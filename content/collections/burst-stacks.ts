import type { NativeKind } from "../../core/protocol/wire.ts";
import { allowance, type Budget } from "../base/budget.ts";
import { gcEpoch } from "../base/gc-epoch.ts";
import { ORDINARY_FRAMES, printStack } from "../base/stacks.ts";
import { type CreationSite, knownSite, siteFor } from "./creation-sites.ts";
import type { Tracked } from "./registry.ts";

/* A stack is most of the cost of a recording, and in a burst most stacks only repeat the ones before. */

/** After so many repeats, a burst is spared its stacks. */
const FAMILIAR = 30;
/** Then one addition in so many still has one. A prime falls into step with few loops. */
const STACK_EVERY = 7;

/** How many recorded additions in a row went to collections of one site. */
const streak = { site: 0, length: 0 };

/** `subclass`, if any, is skipped on the stack too, so that the site is the line that says `new`. */
export function locateCreation(
  kind: NativeKind,
  className: string | null,
  wrapper: object,
  subclass: object | undefined,
  isInBurst: boolean,
): { site: CreationSite; stack: string } {
  const print = (frames: number): string =>
    (subclass && printStack(subclass, frames)) || printStack(wrapper, frames);
  // One frame tells the site, for a third of the cost of them all.
  const line = isInBurst || allowance > 1 ? print(1) : "";
  const known = line ? knownSite(kind, className, line) : undefined;
  const stack = known && known.recorded >= FAMILIAR ? line : print(ORDINARY_FRAMES);
  return { site: known ?? siteFor(kind, className, stack, false), stack };
}

/** A hunt records all of the many collections that one cycle makes and drops, and needs no line of theirs. */
export function isPassing({ site, bornEpoch }: Tracked): boolean {
  return allowance > 1 && bornEpoch === gcEpoch && site.recorded >= FAMILIAR;
}

/** Empty where it is spared. Only a collection that has lasted can leak, and is worth a hunt's deep stack. */
export function additionStack(tracked: Tracked | undefined, budget: Budget, wrapper: object): string {
  if (tracked && (isPassing(tracked) || (isRepeat(tracked) && budget.isBusy()))) return "";
  const mayLeak =
    tracked && !tracked.weakKeys && tracked.bornEpoch < gcEpoch && (tracked.growth?.stalls ?? 0) < 3;
  return printStack(wrapper, mayLeak ? undefined : ORDINARY_FRAMES);
}

function isRepeat({ site, weakKeys }: Tracked): boolean {
  if (weakKeys) return weakKeys.seen.slotCount >= FAMILIAR;
  streak.length = site.id === streak.site ? streak.length + 1 : 0;
  streak.site = site.id;
  return streak.length >= FAMILIAR && streak.length % STACK_EVERY !== 0;
}
