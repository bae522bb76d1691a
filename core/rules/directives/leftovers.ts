import { code, plural } from "../../findings/wording.ts";
import type { Fault } from "../../protocol/directives.ts";
import { resourceSuspicion } from "../../resources/resource-suspicion.ts";
import type { Site } from "../../session/collections-state.ts";
import { THE_COLLECTION } from "../rule.ts";
import {
  type DirectiveFault,
  FEWEST_VISITS,
  faultsOf,
  ifEnough,
  type LeakRule,
  MANY,
  UNLOAD_HOOK,
  whereabouts,
} from "./directive-suspicion.ts";

/** One alone is usually shared: the first load starts it for all. */
const FEWEST_RUNNING = 2;
const FEWEST_ENTRIES = 3;

interface Wording {
  left: string;
  verb: string;
  fix: string;
}

function unclosed(left: string, method = "close"): () => Wording {
  return () => ({ left, verb: "Created", fix: `Call \`${method}()\`` });
}

const WORDINGS = {
  interval: (what) => ({
    left: `an interval running (${what})`,
    verb: "Started",
    fix: "Call `clearInterval`",
  }),
  timeout: () => ({
    left: "a timeout loop running",
    verb: "Started",
    fix: "Call `clearTimeout` with the newest id",
  }),
  "animation-frame": () => ({
    left: "an animation-frame loop running",
    verb: "Started",
    fix: "Call `cancelAnimationFrame` with the newest id",
  }),
  observer: (what) => ({
    left: `its ${code(what)} observing`,
    verb: "Started",
    fix: "Call `disconnect` or `unobserve`",
  }),
  listener: (what) => ({
    left: `a listener for ${code(what)}`,
    verb: "Added",
    fix: "Call `removeEventListener`, with the same function and `capture`,",
  }),
  worker: unclosed("its worker running", "terminate"),
  socket: unclosed("its socket open"),
  "event-source": unclosed("its event source open"),
  channel: unclosed("its channel open"),
  "audio-context": unclosed("its audio context open"),
  "object-url": () => ({ left: "an object URL unrevoked", verb: "Made", fix: "Call `URL.revokeObjectURL`" }),
  subscription: () => ({
    left: "an RxJS subscription open",
    verb: "Subscribed",
    fix: "Pipe it through `takeUntilDestroyed()`, or call `unsubscribe()`",
  }),
  entry: () => ({ left: `its entry in ${THE_COLLECTION}`, verb: "Added", fix: "Delete the entry" }),
} satisfies Partial<Record<Fault["kind"], (what: string) => Wording>>;
type Kind = keyof typeof WORDINGS;

/** "unmounted 8 times, and each time left …; the effect at line 11 returns no clean-up" */
function evidenceOf({ directive, fault }: DirectiveFault, left: string): string {
  if (!directive.isComponent) return `left ${left} after ${plural(fault.count, "unload")}`;
  const { count, doubtful, effect = null, effectAt } = fault;
  const often = count + doubtful >= directive.unloads ? "each time" : plural(count, "time");
  const why =
    effect === null ? "" : `; ${effectAt ? `the effect at ${effectAt}` : "its effect"} returns no clean-up`;
  return `unmounted ${plural(directive.unloads, "time")}, and ${often} left ${left}${why}`;
}

/** A cache gains an entry from only some loads, or has stopped growing as it evicts. */
function isPileOfEntries(count: number, unloads: number, site: Site | undefined): boolean {
  const evicts = site?.notable.some(({ stalls }) => stalls > 0) ?? false;
  return count >= FEWEST_ENTRIES && (count * 2 > unloads || (count >= MANY && !evicts));
}

/** Unloads that leave behind what their load started or added. */
export const leftovers: LeakRule = (state, countsAll) =>
  faultsOf(state, Object.keys(WORDINGS) as Kind[]).flatMap((found) => {
    const { directive, fault } = found;
    const { left, verb, fix } = WORDINGS[fault.kind as Kind](fault.detail ?? "");
    const isEntry = fault.kind === "entry";
    const site = state.collections.sites.find(({ id }) => id === fault.site);
    const isEnough = (count: number, visits: number): boolean => {
      if (!isEntry) return count >= FEWEST_RUNNING;
      return (
        isPileOfEntries(count, directive.unloads, site) && (!directive.isComponent || visits >= FEWEST_VISITS)
      );
    };
    const resource = state.resources?.sites.find(({ id }) => id === fault.resource);
    const place =
      fault.effect == null ? UNLOAD_HOOK[directive.framework] : "a function that the effect returns";
    return ifEnough(
      fault,
      isEnough,
      {
        ...whereabouts(found),
        kind: "directive-leftover",
        evidence: evidenceOf(found, left),
        collectionStack: isEntry ? (site && !site.adopted ? site.stack : null) : undefined,
        grownVerb: verb,
        // A removal that misses is a better lead than the advice to write one.
        remedy: resource?.nearMiss ? resourceSuspicion(resource).remedy : `${fix} in ${place}.`,
        subject: {
          directive: directive.id,
          site: fault.site ?? undefined,
          resource: fault.resource || undefined,
        },
        role: "cause",
      },
      countsAll,
    );
  });
