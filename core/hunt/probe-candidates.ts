import type { InstanceSummary } from "../protocol/collections.ts";
import { MAX_PAGE_ROWS } from "../protocol/wire.ts";
import { withCallbackName } from "../resources/callback-name.ts";
import { goWithEverydayEvent } from "../resources/listeners.ts";
import { expires, resourceSuspicion } from "../resources/resource-suspicion.ts";
import type { Suspicion } from "../rules/rule.ts";
import { whereabouts } from "../rules/site-suspicion.ts";
import type { Site } from "../session/collections-state.ts";
import type { PageState } from "../session/page-state.ts";
import type { Session } from "../session/session.ts";
import { positionOf } from "../sources/positions.ts";
import { type Candidate, candidateOf, type Role } from "./candidate.ts";
import { gainPhrase } from "./kinds/growth-kind.ts";
import { elementKeysRemedy } from "./kinds/holders.ts";
import { type GrowingResource, leakingByRule, type ProbeCounts } from "./probe-counts.ts";
import { gainOf, type Series } from "./series.ts";

/** An unload that ran, and left an element or an entry behind, does not say what holds it. */
function roleOf({ kind, role, subject }: Suspicion): Role {
  if (kind === "directive-retained" || (kind === "directive-leftover" && subject.site !== undefined))
    return "retained";
  return role === "cause" || role === "holder" ? role : "retained";
}

async function candidateFrom(suspicion: Suspicion, series: Series, session: Session): Promise<Candidate> {
  const [created, grown, collection] = await Promise.all([
    session.trace(suspicion.createdStack, "create"),
    session.trace(suspicion.grownStack, "add"),
    session.trace(suspicion.collectionStack ?? null, "create"),
  ]);
  return { ...candidateOf(suspicion, series, roleOf(suspicion)), created, grown, collection };
}

/** What a component left behind is better told as the listener or holder that it is, where that was seen too. */
async function candidateByRule(
  suspicion: Suspicion,
  series: Series,
  state: PageState,
  session: Session,
): Promise<Candidate> {
  const { kind, subject } = suspicion;
  const isComponent = state.directives.directives.some(
    ({ id, isComponent }) => isComponent && id === subject.directive,
  );
  if (!isComponent) return candidateFrom(suspicion, series, session);
  const candidate = await candidateFrom(await session.components.attributed(suspicion), series, session);
  return kind === "directive-leftover" && candidate.role === "cause"
    ? { ...candidate, role: "chain" }
    : candidate;
}

function growingInstance(site: Site, instance: InstanceSummary, series: Series): Suspicion {
  const { contents } = instance;
  const removed = contents ? contents.detachedKeys + contents.detachedValues + contents.detachedWithin : 0;
  const keepsElements = removed >= Math.min(series.sizes.length, gainOf(series));
  return {
    ...whereabouts(site, instance),
    kind: keepsElements ? "detached-elements" : "growing-collection",
    evidence: `is a ${site.kind} that ${gainPhrase(series, "entry", "entries")}${keepsElements ? ". It keeps removed elements alive" : ""}`,
    remedy: keepsElements ? elementKeysRemedy(site.kind === "Set" ? "Set" : "Map") : "",
    count: instance.size,
    role: "holder",
  };
}

async function multiplyingSite(site: Site, series: Series, session: Session): Promise<Candidate> {
  const suspicion: Suspicion = {
    ...whereabouts(site, site.notable[0]),
    grownStack: null,
    kind: "growing-instances",
    evidence: gainPhrase(series, `living ${site.kind}`),
    remedy: "Something keeps the objects that own them. Release those on teardown.",
    count: site.live,
    role: "held",
  };
  const offset = Math.max(0, site.live - MAX_PAGE_ROWS);
  const { rows } = await session.client.call("instances", { site: site.id, offset, limit: MAX_PAGE_ROWS });
  return { ...(await candidateFrom(suspicion, series, session)), instances: rows.map(({ id }) => id) };
}

/** One that goes with its target says nothing of what keeps that target, which may be DevTools. */
async function growingResource(
  { site, series, isRoot }: GrowingResource,
  session: Session,
): Promise<Candidate> {
  const candidate = await candidateFrom(
    await withCallbackName(resourceSuspicion(site, series.sizes), session),
    series,
    session,
  );
  const { words, grown } = candidate;
  const bound = expires(site) ? { expiresAfterMs: site.delay, at: positionOf(grown.frames[0]) } : undefined;
  return {
    ...candidate,
    words: bound ? { ...words, details: { ...words.details, bound } } : words,
    role: isRoot ? (site.isUncertain || bound ? "chain" : "resource") : "retained",
    doubtful: !isRoot || goWithEverydayEvent(site),
    resource: site,
  };
}

/** What the probe saw growing: by the rules for shims and directives, among collections, and among resources. */
export function probeCandidates(
  counts: ProbeCounts,
  resources: readonly GrowingResource[],
  state: PageState,
  session: Session,
): Promise<Candidate[]> {
  const byRule = leakingByRule(state).flatMap((suspicion) => {
    const series = counts.ofSuspicion(suspicion);
    return series ? candidateByRule(suspicion, series, state, session) : [];
  });
  const { sites } = state.collections;
  const bySize = sites.flatMap((site) =>
    site.notable.flatMap((instance) => {
      const series = counts.ofInstance(instance.id);
      return series ? candidateFrom(growingInstance(site, instance, series), series, session) : [];
    }),
  );
  const byNumber = sites.flatMap((site) => {
    const series = counts.ofSite(site.id);
    return series ? multiplyingSite(site, series, session) : [];
  });
  return Promise.all([
    ...byRule,
    ...bySize,
    ...byNumber,
    ...resources.map((each) => growingResource(each, session)),
  ]);
}
