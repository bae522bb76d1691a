import type { ResourceSite } from "../protocol/resources.ts";
import { expires, resourceSuspicion, wordingOf } from "../resources/resource-suspicion.ts";
import type { PageState } from "../session/page-state.ts";
import { stackAt } from "../session/stack-table.ts";
import type { Rule, Suspicion } from "./rule.ts";

/** A page that starts up acquires much in a few quick bursts; a leak goes on. */
const SHORTEST_GROWTH_MS = 2_000;
/** Enough to tell apart the callers of a library's helper. */
const TELLING_FRAMES = 3;

function pilesUp(site: ResourceSite): boolean {
  const fewest = wordingOf(site).suspectFrom;
  return (
    fewest !== undefined &&
    site.occasions >= fewest &&
    site.growingFor >= SHORTEST_GROWTH_MS &&
    site.atOnce * 2 <= site.piled &&
    // A hidden tab pauses all its animation frames at once.
    (!site.hasFallen || site.kind === "animation-frame") &&
    !expires(site)
  );
}

/** Only a collection shows that a `once` listener has fired, that a worker has ended, or that nothing uses a channel. */
function mayBeGarbage({ kind, isUncertain }: ResourceSite): boolean {
  return isUncertain || kind === "worker" || kind === "channel" || kind === "observer";
}

/** Listeners, timers, observers, workers, connections and object URLs that one line acquires again and again. */
export const pilingResources: Rule = ({ resources }) =>
  (resources?.sites ?? []).filter(pilesUp).map((site) => ({
    ...resourceSuspicion(site),
    awaitsGc: mayBeGarbage(site) && site.settled < (wordingOf(site).suspectFrom ?? 0),
  }));

/** A directive or component that leaves a resource behind says more than the resource's count. */
export function explains(cause: Suspicion, pile: Suspicion, { stacks }: PageState): boolean {
  const [ofCause, ofPile] = [cause, pile].map(({ grownStack }) =>
    stackAt(stacks, grownStack).split("\n", TELLING_FRAMES).join(),
  );
  return cause.subject.resource === pile.subject.resource || (ofCause !== "" && ofCause === ofPile);
}
