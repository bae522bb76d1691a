import type { NativeKind } from "../../core/protocol/wire.ts";
import { allowance, type Budget } from "../base/budget.ts";
import { gcEpoch } from "../base/gc-epoch.ts";
import { now } from "../base/intrinsics.ts";
import { ORDINARY_FRAMES, printStack, STACK_EVERY } from "../base/stacks.ts";
import { type CreationSite, knownSite, siteFor } from "./creation-sites.ts";
import type { Tracked } from "./tracked.ts";

/* A stack is most of the cost of a recording, and in a burst most stacks only repeat the ones before. */

/** After so many repeats, a burst is spared its stacks. */
const FAMILIAR = 5;
const NEWBORN_MS = 200;
/** A collection that has stopped passing its peak is a cache. */
const MOST_STALLS = 2;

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
  const line = isInBurst ? print(1) : "";
  const known = line ? knownSite(kind, className, line) : undefined;
  const stack = known && known.recorded >= FAMILIAR ? line : print(ORDINARY_FRAMES);
  return { site: known ?? siteFor(kind, className, stack, false), stack };
}

/** One of the many collections that a line makes and fills at once. Its site's `addStack` speaks for it. */
export function isRoutine({ site, bornAt, bornEpoch }: Tracked, budget: Budget): boolean {
  const isNewborn = allowance > 1 ? bornEpoch === gcEpoch : now() - bornAt < NEWBORN_MS;
  return isNewborn && site.recorded > FAMILIAR && site.addStack !== null && budget.isBusy();
}

function isRepeat({ site, weakKeys }: Tracked): boolean {
  if (weakKeys) return weakKeys.seen.slotCount >= FAMILIAR;
  streak.length = site.id === streak.site ? streak.length + 1 : 0;
  streak.site = site.id;
  return streak.length >= FAMILIAR && streak.length % STACK_EVERY !== 0;
}

/** Only a collection that has lasted can leak, and is worth a hunt's deep stack. */
function isHunted({ weakKeys, bornEpoch, growth }: Tracked): boolean {
  return allowance > 1 && !weakKeys && bornEpoch < gcEpoch && (growth?.stalls ?? 0) <= MOST_STALLS;
}

/** Empty where it is spared. */
export function additionStack(tracked: Tracked | undefined, budget: Budget, wrapper: object): string {
  if (!tracked) return printStack(wrapper, ORDINARY_FRAMES);
  const isDeep = isHunted(tracked);
  // A hunt allows a lasting collection a far longer run, since each of its lines may be the one that leaks.
  const isSpared = isRepeat(tracked) && budget.isBusy() && (!isDeep || streak.length > FAMILIAR * allowance);
  return isSpared ? "" : printStack(wrapper, isDeep ? undefined : ORDINARY_FRAMES);
}
