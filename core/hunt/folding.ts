import type { Folded } from "../findings/folding.ts";
import { blameIn, callBehind, isOneCall, publisherOf } from "../findings/ownership.ts";
import { placeKey } from "../sources/positions.ts";
import { type Candidate, isBounded, ROLES } from "./candidate.ts";
import type { DeepGrowth } from "./deep-protocol.ts";
import { retainedBytes } from "./retained-bytes.ts";

export function growthsOf({ scanned }: Candidate): DeepGrowth[] {
  return scanned.map(({ growth }) => growth);
}

/** How many references lie between its entries and removed DOM, which is what a teardown was meant to free. */
function distanceToRemovedNodes(candidate: Candidate): number {
  if (candidate.scanned.length === 0 && candidate.words.kind === "detached-elements") return 0;
  return Math.min(
    1_000,
    ...growthsOf(candidate).map(({ retained }) => (retained.removedNodes > 0 ? retained.nodeDepth : 1_000)),
  );
}

/** Which of two candidates for one leak is its culprit. Each test is asked in turn, and the lower answer wins. */
const CULPRIT_TESTS: ((candidate: Candidate) => number)[] = [
  ({ role }) => ROLES.indexOf(role),
  // An element's listener may go with a chain that a script is seen to keep.
  ({ role, doubtful }) => Number(role === "chain" && !!doubtful),
  // A rule that knows the store says more than its growth does.
  ({ words }) => Number(words.kind.startsWith("growing-") || words.kind === "detached-elements"),
  ({ role, created }) => Number(role !== "cause" || created.frames[0]?.library !== false),
  // Closures and instances reach each other through a list that they are all on.
  ({ role, words }) => Number(role === "chain" && words.kind !== "growing-list"),
  // Of those, one that is known as a framework's tells what its user made.
  (candidate) =>
    Number(
      candidate.role === "chain" && !growthsOf(candidate).some(({ retention }) => retention.reading?.pile),
    ),
  // A list's members may each have a list of their own, which no line is seen to link to the lasting one.
  ({ role, grown }) => Number(role === "chain" && grown.frames.length === 0),
  distanceToRemovedNodes,
  (candidate) => Number(!growthsOf(candidate).some(({ retained }) => retained.behaving > 0)),
  ({ words }) => Number(words.subject.instance === undefined),
  (candidate) => -retainedBytes(candidate),
];

function byBlame(a: Candidate, b: Candidate): number {
  const name = ({ words }: Candidate): string => words.name ?? words.fallbackName;
  return CULPRIT_TESTS.map((test) => test(a) - test(b)).find(Boolean) ?? name(a).localeCompare(name(b), "en");
}

/** What one leak holds comes in whole multiples of it, or it in whole multiples of that. */
function keepsStep(a: Candidate, b: Candidate): boolean {
  const ratio = Math.max(a.perCycle, b.perCycle) / Math.min(a.perCycle, b.perCycle);
  return Math.abs(ratio - Math.round(ratio)) <= ratio * 0.1;
}

function addingPlaces({ grown }: Candidate): string {
  const own = grown.frames.find(({ library }) => !library);
  return [grown.frames[0], own].map((frame) => (frame ? placeKey(frame) : "")).join("");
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
function retains(keeper: Candidate, other: Candidate): boolean {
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
function isSameLeak(a: Candidate, b: Candidate): boolean {
  const { site, shim } = b.words.subject;
  // Each of a shim's maps has a site, and is a leak of its own. A central cache is one store, whoever fills it.
  if (shim !== undefined && a.words.subject.shim === shim && a.words.subject.site === site) return true;
  if (a.words.kind === b.words.kind && a.words.subject.directive === b.words.subject.directive) {
    return addingPlaces(a) !== "" && addingPlaces(a) === addingPlaces(b);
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
function isParallelArray(a: Candidate, b: Candidate): boolean {
  const isArray = (candidate: Candidate): boolean =>
    growthsOf(candidate).some(({ shape }) => shape === "Array");
  return isArray(a) && isArray(b) && a.sizes.join() === b.sizes.join() && isRelated("siblings", a, b);
}

/** A canvas that is left in the document is what keeps its context. */
function isCanvasOf(context: Candidate, node: Candidate): boolean {
  const kinds = [context, node].map(({ resource }) =>
    resource?.kind === "node" ? resource.detail : resource?.kind,
  );
  return kinds.includes("webgl-context") && kinds.includes("canvas") && context.perCycle === node.perCycle;
}

function isSeenInside(holder: Candidate, { words: { subject }, role }: Candidate): boolean {
  return (
    role === "retained" &&
    subject.site !== undefined &&
    (holder.words.holdsSites ?? []).includes(subject.site)
  );
}

/** A binding that is not torn down explains the holders that keep its element, and the timer or listener it left. */
function isCausedBy(cause: Candidate, other: Candidate): boolean {
  if (cause.role !== "cause" || other.role === "cause" || !keepsStep(cause, other)) return false;

  if (other.scanned.length === 0) return !other.resource;
  const tags = cause.words.samples.map((sample) => `${/^<[^\s>]+/.exec(sample)?.[0]}>`);
  return growthsOf(other).some(({ retained }) => retained.tags.some((tag) => tags.includes(tag)));
}

/** A library's table of ids or names, or of sets of them, which it keeps in step with the holder beside it, or with its rules or nodes. */
function isBookkeepingFor(culprit: Candidate, table: Candidate): boolean {
  const publisher = publisherOf(table.grown.frames[0]);
  const keepsNothing =
    table.scanned.length > 0 &&
    growthsOf(table).every(({ retained }) => retained.objects <= retained.collections.length);
  const isSameLibrary = publisher !== undefined && publisher === publisherOf(culprit.grown.frames[0]);
  const isRelevant =
    isRelated("siblings", table, culprit) || (culprit.role === "resource" && !isKeptForItsCallback(culprit));
  return table.role === "holder" && keepsNothing && isSameLibrary && isRelevant && keepsStep(culprit, table);
}

/** What a library's object starts or fills, at one call of the user's or later by itself, ends with its teardown. */
function hasSameFix(a: Candidate, b: Candidate): boolean {
  if (![a, b].every(({ role }) => role === "resource" || role === "holder")) return false;
  const [ours, theirs] = [a, b].map(({ grown }) => callBehind(grown.frames));
  if (ours && theirs) return isOneCall(ours, theirs);
  const [publisher, other] = [a, b].map(({ grown }) => publisherOf(grown.frames[0]));
  const isSameLibrary = publisher !== undefined && publisher === other;
  return (
    isSameLibrary && !!(ours ?? theirs) && (isRelated("sharesWith", a, b) || isRelated("sharesWith", b, a))
  );
}

/** The one that best tells that fix comes first. Bytes play no part, since a baseline needs the same one each time. */
function byFix({ culprit: a }: Folded<Candidate>, { culprit: b }: Folded<Candidate>): number {
  const keyOf = ({ role, doubtful, words, grown }: Candidate): string =>
    [
      Number(!!doubtful),
      Number(role !== "cause"),
      Number(!words.details?.madeAt),
      Number(!callBehind(grown.frames)),
      ROLES.indexOf(role),
      words.name ?? words.fallbackName,
      grown.frames[0] && placeKey(grown.frames[0].original ?? grown.frames[0]),
    ].join();
  return keyOf(a).localeCompare(keyOf(b), "en", { numeric: true });
}

/** Nothing was found that holds it, so only the pace of its growth can tie it to a culprit. */
export function hasNoRetainer({ role, path }: Candidate): boolean {
  return role === "retained" || ((role === "closures" || role === "instances") && path === null);
}

/** Objects keep things unseen as weak keys. Removed nodes may well be the browser's, unless a WeakMap grows too. */
function mayRetain(leak: Folded<Candidate>, other: Candidate, weakKeysGrow: boolean): boolean {
  const { culprit } = leak;
  const growths = growthsOf(culprit);
  // A directive is not scanned. What it keeps is known from the listener or holder beneath it.
  const keepers = growths.length > 0 ? growths : leak.holds.flatMap(growthsOf);
  if (keepers.some(({ retained }) => retained.unfollowed > 0)) return true;
  const mayBeKeys =
    growths.some(({ retained }) => retained.objects > 0) &&
    (weakKeysGrow || growthsOf(other).every(({ retained }) => retained.removedNodes === 0));
  return (growths.length === 0 || mayBeKeys) && keepsStep(culprit, other);
}

export function membersOf({ culprit, holds }: Folded<Candidate>): Candidate[] {
  return [culprit, ...holds];
}

/** What keeps things alive by itself does not share another's bound, nor does a bounded holder share another's leak. */
function canJoin(above: Candidate, below: Candidate): boolean {
  const isIndependent = ROLES.indexOf(below.role) <= ROLES.indexOf("holder");
  return !isIndependent || isBounded(above) === isBounded(below);
}

/** Puts each group beneath the first earlier one that has a member that `explains` one of its own. */
function merge(
  groups: Folded<Candidate>[],
  explains: (member: Candidate, other: Candidate) => boolean,
): Folded<Candidate>[] {
  const merged: Folded<Candidate>[] = [];
  for (const group of groups) {
    const others = membersOf(group);
    const above = merged.find(
      (each) =>
        canJoin(each.culprit, group.culprit) &&
        membersOf(each).some((member) => others.some((other) => explains(member, other))),
    );
    if (above) above.holds.push(...others);
    else merged.push(group);
  }
  return merged;
}

/** Puts each candidate beneath the culprit that explains it: by real retention first, by pace last. */
export function foldCandidates(candidates: readonly Candidate[]): Folded<Candidate>[] {
  const alone = candidates.toSorted(byBlame).map((culprit): Folded<Candidate> => ({ culprit, holds: [] }));
  const byRetention = merge(
    alone,
    (a, b) =>
      isSameLeak(a, b) ||
      isLeftoverOf(a, b) ||
      retains(a, b) ||
      isParallelArray(a, b) ||
      isCanvasOf(a, b) ||
      isSeenInside(a, b) ||
      (a.expiredBy !== undefined && a.expiredBy === b.resource?.id),
  );
  const weakKeysGrow = candidates.flatMap(growthsOf).some(({ shape }) => shape === "WeakMap");
  const groups: Folded<Candidate>[] = [];
  for (const group of merge(byRetention, (a, b) => isCausedBy(a, b) || isBookkeepingFor(a, b))) {
    const above =
      hasNoRetainer(group.culprit) && groups.find((leak) => mayRetain(leak, group.culprit, weakKeysGrow));
    if (above) above.holds.push(...membersOf(group));
    else groups.push(group);
  }
  const order = groups.map(({ culprit }) => culprit);
  return merge(groups.toSorted(byFix), hasSameFix)
    .sort((a, b) => order.indexOf(a.culprit) - order.indexOf(b.culprit))
    .map(({ culprit, holds }) => ({ culprit, holds: holds.toSorted(byBlame) }));
}
