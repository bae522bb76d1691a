import type { Folded } from "../findings/folding.ts";
import { callBehind } from "../findings/ownership.ts";
import { placeKey } from "../sources/positions.ts";
import { type Candidate, growthsOf, isBounded, ROLES } from "./candidate.ts";
import {
  hasSameFix,
  isBookkeepingFor,
  isCanvasOf,
  isCausedBy,
  isLeftoverOf,
  isParallelArray,
  isSameLeak,
  isSeenInside,
  keepsStep,
  retains,
} from "./relations.ts";
import { retainedBytes } from "./retained-bytes.ts";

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
  // An element's listener may go with a chain that a script is seen to keep, and a holder that may be bounded with one that is not.
  ({ role, doubtful }) => Number((role === "chain" || role === "holder") && !!doubtful),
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

/** Of those with one fix, the one that tells it best comes first. Bytes play no part, since a baseline needs the same one each time. */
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
