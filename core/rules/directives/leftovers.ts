import { code, plural } from "../../findings/wording.ts";
import type { Fault } from "../../protocol/directives.ts";
import type { Site } from "../../session/collections-state.ts";
import { THE_COLLECTION } from "../rule.ts";
import { faultsOf, ifEnough, type LeakRule, MANY, UNLOAD_HOOK, whereabouts } from "./directive-suspicion.ts";

const KINDS = ["interval", "observer", "listener", "entry"] as const;

/** One alone is usually shared: the first load starts it for all. */
const FEWEST_RUNNING = 2;
const FEWEST_ENTRIES = 3;

interface Wording {
  left: string;
  verb: string;
  fix: string;
}

function wordingOf({ kind, detail }: Fault): Wording {
  const what = detail ?? "";
  if (kind === "interval") {
    return { left: `an interval running (${what})`, verb: "Started", fix: "Call `clearInterval`" };
  }
  if (kind === "observer") {
    return { left: `its ${code(what)} observing`, verb: "Started", fix: "Call `disconnect` or `unobserve`" };
  }
  if (kind === "listener") {
    const fix = "Call `removeEventListener`, with the same function and `capture`,";
    return { left: `a listener for ${code(what)}`, verb: "Added", fix };
  }
  return { left: `its entry in ${THE_COLLECTION}`, verb: "Added", fix: "Delete the entry" };
}

/** A cache gains an entry from only some loads, or has stopped growing as it evicts. */
function isPileOfEntries(count: number, unloads: number, site: Site | undefined): boolean {
  const evicts = site?.notable.some(({ stalls }) => stalls > 0) ?? false;
  return count >= FEWEST_ENTRIES && (count * 2 > unloads || (count >= MANY && !evicts));
}

/** Unloads that leave behind what their load started or added. */
export const leftovers: LeakRule = (state, countsAll) =>
  faultsOf(state, KINDS).flatMap((found) => {
    const { directive, fault } = found;
    const { left, verb, fix } = wordingOf(fault);
    const isEntry = fault.kind === "entry";
    const site = state.collections.sites.find(({ id }) => id === fault.site);
    const isEnough = (count: number): boolean =>
      isEntry ? isPileOfEntries(count, directive.unloads, site) : count >= FEWEST_RUNNING;
    return ifEnough(
      fault,
      isEnough,
      {
        ...whereabouts(found),
        kind: "directive-leftover",
        evidence: `left ${left} after ${plural(fault.count, "unload")}`,
        collectionStack: isEntry ? (site && !site.adopted ? site.stack : null) : undefined,
        grownVerb: verb,
        remedy: `${fix} in ${UNLOAD_HOOK[directive.framework]}.`,
        subject: { directive: directive.id, site: fault.site ?? undefined },
        role: "cause",
      },
      countsAll,
    );
  });
