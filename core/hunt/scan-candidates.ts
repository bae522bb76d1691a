import type { ResourceSite } from "../protocol/resources.ts";
import { wordingOf } from "../resources/resource-suspicion.ts";
import { reworded } from "../retainers/draft.ts";
import { explainRetention } from "../retainers/explain.ts";
import { findBounds, findSweep } from "./bounds/bounds.ts";
import { findOverflow } from "./bounds/overflow.ts";
import { withUnprovenBounds } from "./bounds/unproven.ts";
import { type Candidate, candidateOf, isBounded } from "./candidate.ts";
import { atAssignment } from "./copy-assignment.ts";
import type { DeepGrowth } from "./deep-protocol.ts";
import type { ScanResult } from "./deep-scan.ts";
import { GROWTH_KINDS } from "./kinds/all-kinds.ts";
import type { GrowthKind } from "./kinds/growth-kind.ts";
import { lastSize } from "./series.ts";
import { frameOfText } from "./served-code.ts";
import type { HuntTarget } from "./target.ts";
import type { TrackedCollections } from "./tracked-collections.ts";

export interface ScanSources {
  scan: ScanResult;
  tracked: TrackedCollections;
  target: HuntTarget;
  /** Every site, growing or not. */
  resourceSites: readonly ResourceSite[];
  measuredMs: number;
}

/** Adds the chain of retainers, the source's names and what it keeps. */
function explained(
  candidate: Candidate,
  growth: DeepGrowth,
  { scan, target }: ScanSources,
): Promise<Candidate> {
  const sources = {
    resolver: target.resolver,
    components: target.session.components,
    place: async (ticket: number) => scan.places[ticket] ?? null,
  };
  return explainRetention(candidate, growth.retention, sources);
}

async function candidateFrom(
  growth: DeepGrowth,
  index: number,
  kind: GrowthKind,
  sources: ScanSources,
): Promise<Candidate> {
  const { scan, tracked, target } = sources;
  const { series, assignment } = growth;
  const collection = await tracked.find(growth.instance);
  const [created, traced, assigned] = await Promise.all([
    target.session.trace(collection?.createdStack ?? null, "create"),
    tracked.traceOf(growth).then((trace) => (growth.replaced ? atAssignment(trace, target.resolver) : trace)),
    assignment && frameOfText(assignment.text, scan.places[assignment.ticket], target.resolver),
  ]);
  const { role, doubtful, formerNames, ...wording } = kind(growth, findOverflow(growth, index));
  const words = {
    ...wording,
    name: null,
    count: lastSize(series),
    samples: growth.samples,
    subject: collection?.subject ?? { handle: growth.handle ?? undefined },
    holdsSites: collection?.holdsSites,
    owner: growth.owner ?? collection?.owner,
    details: formerNames?.length ? { formerNames } : {},
  };
  const grown = assigned && traced.frames.length === 0 ? { frames: [assigned], name: null } : traced;
  return explained(
    { ...candidateOf(words, series, role), created, grown, doubtful, scanned: [{ index, growth }] },
    growth,
    sources,
  );
}

/** A rule knows better what to say about a shim's store or dead WeakRefs; the scan adds the path and the line. */
function lendTo(speaker: Candidate, { words, path, grown, scanned }: Candidate): void {
  speaker.scanned.push(...scanned);
  const isNamed = path !== null && words.name?.split(".").at(-1) === speaker.words.name?.split(".").at(-1);
  if (speaker.path === null || isNamed) {
    speaker.path = path;
    speaker.words = {
      ...speaker.words,
      subject: { ...words.subject, ...speaker.words.subject },
      details: { ...speaker.words.details, retainers: words.details?.retainers },
    };
  }
  if (speaker.grown.frames.length === 0) speaker.grown = grown;
  if (speaker.words.kind === "shim-orphaned-values" && speaker.words.name?.includes("…")) {
    // The rule knew a private cache only by its mark. The method that fills it is printed with its owner's class.
    const owner = /^([A-Z]\w{2,})\.\w+$/.exec(grown.frames[0]?.functionName ?? "")?.[1];
    const name = owner && owner !== "Object" ? words.name?.replace(/^[\w$]+(?=\.)/, owner) : words.name;
    speaker.words = { ...speaker.words, name: name ?? speaker.words.name };
  }
}

async function speakersFor(
  { handle, instance }: DeepGrowth,
  candidates: readonly Candidate[],
  { session }: HuntTarget,
): Promise<Candidate[]> {
  const shim = handle === null ? null : await session.client.call("shimOwning", { handle });
  return candidates.filter(({ words: { kind, subject } }) =>
    kind === "dead-weak-refs" ? subject.instance === instance : shim !== null && subject.shim === shim,
  );
}

/** Its timers still fold beneath it. No teardown of the entries' own is the fix, since their users must leave. */
function asSpared(candidate: Candidate, timers: number | undefined): Candidate {
  const evidence = `${candidate.words.evidence}. Each entry has a timer to remove it, which spares it while it is in use`;
  const remedy = "What uses each entry never lets go of it. Unsubscribe that on teardown.";
  return { ...candidate, ...reworded(candidate, { evidence, remedy }), expiredBy: timers };
}

async function withBounds(
  candidates: Candidate[],
  { scan, target, resourceSites, measuredMs }: ScanSources,
): Promise<Candidate[]> {
  const growingTimers = new Set(candidates.flatMap(({ resource }) => resource?.id ?? []));
  const sources = { resourceSites, growingTimers, measuredMs, target };
  const bounds = await findBounds(scan, sources);
  const judged = candidates.map(async (candidate): Promise<Candidate> => {
    if (isBounded(candidate)) return candidate;
    const { words, scanned, role, resource } = candidate;
    const found = role === "cause" ? undefined : scanned.map(({ index }) => bounds.get(index)).find(Boolean);
    if (!found || found.flaw) {
      const remedy = `${found?.flaw ?? ""} ${words.remedy}`.trim();
      return {
        ...candidate,
        words: { ...words, remedy },
        hasFlawedLimit: !!found,
        sweep: await findSweep(scanned, sources),
      };
    }
    if (!found.bound) return asSpared(candidate, found.timers);
    const evidence = resource
      ? words.evidence.replace(wordingOf(resource).fate, "there so far")
      : words.evidence;
    return {
      ...candidate,
      expiredBy: found.timers,
      words: { ...words, evidence, details: { ...words.details, bound: found.bound } },
    };
  });
  return withUnprovenBounds(await Promise.all(judged));
}

/** A resource that goes with its target is the culprit after all, where no script refers to what it keeps. */
function asOnlyRetainer(candidate: Candidate, growths: readonly DeepGrowth[]): Candidate {
  const { resource, role, scanned } = candidate;
  const isOnlyRetainer = ({ index }: Candidate["scanned"][number]): boolean =>
    growths.some(
      ({ shape, rooted, retainedBy }) =>
        (shape === "closure" || shape === "instance") && !rooted && retainedBy.includes(index),
    );
  if (!resource || role !== "retained" || !scanned.some(isOnlyRetainer)) return candidate;
  return { ...candidate, role: "chain", doubtful: resource.kind === "listener" };
}

/** Joins what the deep scan found with the probe's candidates, so that each store, collection or resource is one. */
export async function withScanCandidates(
  byProbe: readonly Candidate[],
  sources: ScanSources,
): Promise<Candidate[]> {
  const { growths } = sources.scan;
  const scanned = new Set(growths.map(({ instance }) => instance));
  const isPlainGrowth = ({ words }: Candidate): boolean =>
    words.kind === "growing-collection" || words.kind === "detached-elements";
  const candidates = byProbe.filter(
    (each) => !(isPlainGrowth(each) && scanned.has(each.words.subject.instance ?? -1)),
  );
  for (const [index, growth] of growths.entries()) {
    const { shape, label, rooted, resource } = growth;
    if (shape === "resource") {
      const at = candidates.findIndex((each) => each.resource?.id === resource);
      const counted = candidates[at];
      if (counted)
        candidates[at] = await explained({ ...counted, scanned: [{ index, growth }] }, growth, sources);
      continue;
    }
    // Linked literals that no script of the page can reach are the probe's or a test tool's.
    if (shape === "list" && label === "" && !rooted) continue;
    const candidate = await candidateFrom(growth, index, GROWTH_KINDS[shape], sources);
    const speakers = await speakersFor(growth, candidates, sources.target);
    for (const speaker of speakers) lendTo(speaker, candidate);
    if (speakers.length === 0) candidates.push(candidate);
  }
  return withBounds(
    candidates.map((each) => asOnlyRetainer(each, growths)),
    sources,
  );
}
