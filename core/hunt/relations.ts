import { blameIn, callBehind, isOneCall, publisherOf } from "../findings/ownership.ts";
import { placeKey } from "../sources/positions.ts";
import { type Candidate, growthsOf } from "./candidate.ts";

/* The ways in which two candidates can be one leak. */

/** What one leak holds comes in whole multiples of it, or it in whole multiples of that. */
export function keepsStep(a: Candidate, b: Candidate): boolean {
  const ratio = Math.max(a.perCycle, b.perCycle) / Math.min(a.perCycle, b.perCycle);
  return Math.abs(ratio - Math.round(ratio)) <= ratio * 0.1;
}

function addingPlaces({ grown }: Candidate): string {
  const own = grown.frames.find(({ library }) => !library);
  return [grown.frames[0], own].map((frame) => (frame ? placeKey(frame) : "")).join("");
}

export function isAddedAtOnePlace(a: Candidate, b: Candidate): boolean {
  return addingPlaces(a) !== "" && addingPlaces(a) === addingPlaces(b);
}

function isRelated(
  relation: "retainedBy" | "sharesWith" | "siblings",
  candidate: Candidate,
  other: Candidate,
): boolean {
  return other.scanned.some(({ index }) =>
    growthsOf(candidate).some((growth) => growth[relation].includes(index)),
  );
}

/** A listener or timer needs its own fix whatever else has its callback. A worker or node is one thing, whoever has it. */
export function isKeptForItsCallback({ role, resource }: Candidate): boolean {
  return (
    role === "resource" &&
    /^(?:listener|interval|timeout|animation-frame|observer)$/.test(resource?.kind ?? "")
  );
}

/** The scan saw `keeper` keep the other's objects alive, or the two keep the same objects. */
export function retains(keeper: Candidate, other: Candidate): boolean {
  if (isKeptForItsCallback(other)) return false;
  if (keeper.role === "resource" && other.role === "holder")
    return !isKeptForItsCallback(keeper) && isRelated("retainedBy", keeper, other);
  const keepsInstance = growthsOf(keeper).some(({ retained }) =>
    other.instances?.some((id) => retained.collections.includes(id)),
  );
  return (
    keepsInstance ||
    isRelated("retainedBy", other, keeper) ||
    (other.role !== "resource" && isRelated("sharesWith", other, keeper))
  );
}

/** The same collection by two accounts, or like holders that one line fills. */
export function isSameLeak(a: Candidate, b: Candidate): boolean {
  const { site, shim } = b.words.subject;
  // Each of a shim's maps has a site, and is a leak of its own. A central cache is one store, whoever fills it.
  if (shim !== undefined && a.words.subject.shim === shim && a.words.subject.site === site) return true;
  if (a.words.kind === b.words.kind && a.words.subject.directive === b.words.subject.directive) {
    return isAddedAtOnePlace(a, b);
  }
  return site !== undefined && a.words.subject.site === site;
}

/** A directive's or component's leftover, and the resource or entry that the same line acquired. */
export function isLeftoverOf(a: Candidate, b: Candidate): boolean {
  const kinds = [a, b].filter(({ words }) => words.kind === "directive-leftover");
  const [here, there] = [a, b].map(({ grown }) => blameIn(grown.frames)?.frame);
  return (
    kinds.length === 1 && here !== undefined && there !== undefined && placeKey(here) === placeKey(there)
  );
}

/** Parallel arrays are one store, though they keep different objects. */
export function isParallelArray(a: Candidate, b: Candidate): boolean {
  const isArray = (candidate: Candidate): boolean =>
    growthsOf(candidate).some(({ shape }) => shape === "Array");
  return isArray(a) && isArray(b) && a.sizes.join() === b.sizes.join() && isRelated("siblings", a, b);
}

/** A canvas that is left in the document is what keeps its context. */
export function isCanvasOf(context: Candidate, node: Candidate): boolean {
  const kinds = [context, node].map(({ resource }) =>
    resource?.kind === "node" ? resource.detail : resource?.kind,
  );
  return kinds.includes("webgl-context") && kinds.includes("canvas") && context.perCycle === node.perCycle;
}

export function isSeenInside(holder: Candidate, { words: { subject }, role }: Candidate): boolean {
  return (
    role === "retained" &&
    subject.site !== undefined &&
    (holder.words.holdsSites ?? []).includes(subject.site)
  );
}

/** A binding that is not torn down explains the holders that keep its element, and the timer or listener it left. */
export function isCausedBy(cause: Candidate, other: Candidate): boolean {
  if (cause.role !== "cause" || other.role === "cause" || !keepsStep(cause, other)) return false;

  if (other.scanned.length === 0) return !other.resource;
  const tags = cause.words.samples.map((sample) => `${/^<[^\s>]+/.exec(sample)?.[0]}>`);
  return growthsOf(other).some(({ retained }) => retained.tags.some((tag) => tags.includes(tag)));
}

/** The newest keys of a table that is keyed by text. */
function newestKeys({ words }: Candidate): string[] {
  return words.samples.flatMap((sample) => /^"(.*?)" → /.exec(sample)?.[1] ?? []).sort();
}

/** One that is written in batches lags a little behind the other. */
export function shareKey(a: Candidate, b: Candidate): boolean {
  return newestKeys(a).some((key) => newestKeys(b).includes(key));
}

/**
 * A library's table that has the culprit's keys, or one of ids or names that it keeps in step with the holder beside
 * it, or with its rules or nodes.
 */
export function isBookkeepingFor(culprit: Candidate, table: Candidate): boolean {
  const publisher = publisherOf(table.grown.frames[0]);
  const keepsNothing =
    table.scanned.length > 0 &&
    growthsOf(table).every(({ retained }) => retained.objects <= retained.collections.length);
  const isSameLibrary = publisher !== undefined && publisher === publisherOf(culprit.grown.frames[0]);
  const isRelevant =
    isRelated("siblings", table, culprit) || (culprit.role === "resource" && !isKeptForItsCallback(culprit));
  const keys = newestKeys(table);
  const hasSameKeys = keys.length > 0 && keys.join() === newestKeys(culprit).join();
  const belongs = hasSameKeys || (keepsNothing && isRelevant);
  return table.role === "holder" && isSameLibrary && belongs && keepsStep(culprit, table);
}

/** What a library's object starts or fills, at one call of the user's or later by itself, ends with its teardown. */
export function hasSameFix(a: Candidate, b: Candidate): boolean {
  if (![a, b].every(({ role }) => role === "resource" || role === "holder")) return false;
  const [ours, theirs] = [a, b].map(({ grown }) => callBehind(grown.frames));
  if (ours && theirs) return isOneCall(ours, theirs);
  const [publisher, other] = [a, b].map(({ grown }) => publisherOf(grown.frames[0]));
  const isSameLibrary = publisher !== undefined && publisher === other;
  return (
    isSameLibrary && !!(ours ?? theirs) && (isRelated("sharesWith", a, b) || isRelated("sharesWith", b, a))
  );
}
