import type { InstanceSummary } from "../protocol/collections.ts";
import { MAX_PAGE_ROWS } from "../protocol/wire.ts";
import type { Suspicion } from "../rules/rule.ts";
import { whereabouts } from "../rules/site-suspicion.ts";
import type { Site } from "../session/collections-state.ts";
import type { PageState } from "../session/page-state.ts";
import type { Session } from "../session/session.ts";
import { collectionRemedy, gainPhrase } from "./growth-wording.ts";
import type { Lead, Standing } from "./lead.ts";
import { leakingByRule, type ProbeGrowth } from "./probe-growth.ts";

/** An unload that ran, and left an element or an entry behind, does not say what holds it. */
function standingOf({ kind, role, subject }: Suspicion): Standing {
  if (kind === "directive-retained" || (kind === "directive-leftover" && subject.site !== undefined))
    return "held";
  return role === "cause" || role === "holder" ? role : "held";
}

export async function leadFrom(suspicion: Suspicion, sizes: number[], session: Session): Promise<Lead> {
  const [created, grown, collection] = await Promise.all([
    session.trace(suspicion.createdStack, "create"),
    session.trace(suspicion.grownStack, "add"),
    session.trace(suspicion.collectionStack ?? null, "create"),
  ]);
  const standing = standingOf(suspicion);
  return {
    words: suspicion,
    created,
    grown,
    collection,
    sizes,
    standing,
    path: null,
    doubtful: false,
    deep: [],
    instances: [],
  };
}

function growingInstance(site: Site, instance: InstanceSummary, sizes: number[]): Suspicion {
  const { contents } = instance;
  const removed = contents ? contents.detachedKeys + contents.detachedValues + contents.detachedWithin : 0;
  const keepsElements = removed >= sizes.length;
  return {
    ...whereabouts(site, instance),
    kind: keepsElements ? "detached-elements" : "growing-collection",
    evidence: `is a ${site.kind} that ${gainPhrase(sizes, "entry", "entries")}${keepsElements ? ". It keeps removed elements alive" : ""}`,
    remedy: collectionRemedy(site.kind === "Set" ? "Set" : "Map", keepsElements),
    count: instance.size,
    role: "holder",
  };
}

async function multiplyingSite(site: Site, sizes: number[], session: Session): Promise<Lead> {
  const suspicion: Suspicion = {
    ...whereabouts(site, site.notable[0]),
    grownStack: null,
    kind: "growing-instances",
    evidence: gainPhrase(sizes, `living ${site.kind}`),
    remedy: "Something keeps the objects that own them. Release those on teardown.",
    count: site.live,
    role: "held",
  };
  const offset = Math.max(0, site.live - MAX_PAGE_ROWS);
  const { rows } = await session.client.call("instances", { site: site.id, offset, limit: MAX_PAGE_ROWS });
  return { ...(await leadFrom(suspicion, sizes, session)), instances: rows.map(({ id }) => id) };
}

/** What the probe saw growing with every cycle: by the rules for shims and directives, and among collections. */
export function probeLeads(growth: ProbeGrowth, state: PageState, session: Session): Promise<Lead[]> {
  const byRule = leakingByRule(state).flatMap((suspicion) => {
    const sizes = growth.ofSuspicion(suspicion);
    return sizes ? leadFrom(suspicion, sizes, session) : [];
  });
  const { sites } = state.collections;
  const bySize = sites.flatMap((site) =>
    site.notable.flatMap((instance) => {
      const sizes = growth.ofInstance(instance.id);
      return sizes ? leadFrom(growingInstance(site, instance, sizes), sizes, session) : [];
    }),
  );
  const byNumber = sites.flatMap((site) => {
    const sizes = growth.ofSite(site.id);
    return sizes ? multiplyingSite(site, sizes, session) : [];
  });
  return Promise.all([...byRule, ...bySize, ...byNumber]);
}
