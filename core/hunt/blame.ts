import type { Folded } from "../findings/folding.ts";
import { shortPosition } from "../sources/positions.ts";
import { type Lead, perCycle, STANDINGS } from "./lead.ts";

/** Higher is worse. Removed elements and objects with behaviour are what a teardown was meant to free. */
function harm({ deep, words, sizes, standing, created }: Lead): number[] {
  const retained = deep.map(({ growth }) => growth.retained);
  const elementDepths = retained
    .filter(({ elements }) => elements > 0)
    .map(({ elementDepth }) => elementDepth);
  if (deep.length === 0 && words.kind === "detached-elements") elementDepths.push(0);
  return [
    Number(!words.kind.startsWith("growing-") && words.kind !== "detached-elements"),
    Number(standing === "cause" && created.frames[0]?.library === false),
    -Math.min(1_000, ...elementDepths),
    Number(retained.some(({ behaving }) => behaving > 0)),
    Number(words.subject.instance !== undefined),
    Math.max(0, ...retained.map(({ objects }) => objects)),
    perCycle(sizes),
  ];
}

function byBlame(a: Lead, b: Lead): number {
  const standing = STANDINGS.indexOf(a.standing) - STANDINGS.indexOf(b.standing);
  const [ofA, ofB] = [harm(a), harm(b)];
  return standing || (ofB.map((score, index) => score - (ofA[index] ?? 0)).find(Boolean) ?? 0);
}

/** What one leak holds comes in whole multiples of it, or it in whole multiples of that. */
function keepsStep(a: Lead, b: Lead): boolean {
  const rates = [perCycle(a.sizes), perCycle(b.sizes)];
  const ratio = Math.max(...rates) / Math.min(...rates);
  return Math.abs(ratio - Math.round(ratio)) <= ratio * 0.1;
}

function addingLines({ grown }: Lead): string {
  const own = grown.frames.find(({ library }) => !library);
  return [grown.frames[0], own].map((frame) => (frame ? shortPosition(frame) : "")).join("");
}

/** The scan saw `holder` keep `lead`'s objects alive, or the two keep the same objects. */
function retains(holder: Lead, lead: Lead): boolean {
  return holder.deep.some(
    ({ place, growth: { retained } }) =>
      lead.deep.some(({ growth }) => growth.heldBy.includes(place) || growth.sharesWith.includes(place)) ||
      lead.instances.some((id) => retained.collections.includes(id)),
  );
}

/** The same collection by two accounts, or like holders that one line fills. */
function isSameLeak(a: Lead, b: Lead): boolean {
  const { site, shim } = b.words.subject;
  // Each of a shim's maps has a site, and is a leak of its own. A central cache is one store, whoever fills it.
  if (shim !== undefined && a.words.subject.shim === shim && a.words.subject.site === site) return true;
  if (a.words.kind === b.words.kind && a.words.subject.directive === b.words.subject.directive) {
    return addingLines(a) !== "" && addingLines(a) === addingLines(b);
  }
  return site !== undefined && a.words.subject.site === site;
}

function isSeenInside(holder: Lead, { words: { subject }, standing }: Lead): boolean {
  return (
    standing === "held" &&
    subject.site !== undefined &&
    (holder.words.holdsSites ?? []).includes(subject.site)
  );
}

/** A binding that is not torn down explains the holders that keep its element, and the timer or listener it left. */
function isCausedBy(cause: Lead, lead: Lead): boolean {
  if (cause.standing !== "cause" || lead.standing === "cause" || !keepsStep(cause, lead)) return false;
  if (lead.deep.length === 0) return true;
  const tags = cause.words.samples.map((sample) => `${/^<[^\s>]+/.exec(sample)?.[0]}>`);
  return lead.deep.some(
    ({ growth }) =>
      growth.retained.commonest.some(({ label }) => tags.includes(label)) ||
      (growth.registration !== null && addingLines(cause) === addingLines(lead)),
  );
}

/** Nothing was found that holds it, so only the pace of its growth can tie it to a culprit. */
function isAdrift({ standing, path }: Lead): boolean {
  return standing === "held" || ((standing === "closures" || standing === "instances") && path === null);
}

/** Elements and objects keep things unseen, by listeners and as weak keys. Numbers and strings cannot. */
function mayHold(culprit: Lead, lead: Lead): boolean {
  const keepsObjects =
    culprit.deep.length === 0 || culprit.deep.some(({ growth }) => growth.retained.objects > 0);
  return keepsObjects && keepsStep(culprit, lead);
}

function membersOf({ culprit, holds }: Folded<Lead>): Lead[] {
  return [culprit, ...holds];
}

/** Puts each group beneath the first earlier one that has a member that `explains` one of its own. */
function merge(groups: Folded<Lead>[], explains: (member: Lead, other: Lead) => boolean): Folded<Lead>[] {
  const merged: Folded<Lead>[] = [];
  for (const group of groups) {
    const others = membersOf(group);
    const above = merged.find((each) =>
      membersOf(each).some((member) => others.some((other) => explains(member, other))),
    );
    if (above) above.holds.push(...others);
    else merged.push(group);
  }
  return merged;
}

/** Ranks leads, and puts each beneath the culprit that explains it: by real retention first, by pace last. */
export function blame(leads: readonly Lead[]): Folded<Lead>[] {
  const alone = leads.toSorted(byBlame).map((culprit): Folded<Lead> => ({ culprit, holds: [] }));
  const byRetention = merge(alone, (a, b) => isSameLeak(a, b) || retains(a, b) || isSeenInside(a, b));
  const groups: Folded<Lead>[] = [];
  for (const group of merge(byRetention, isCausedBy)) {
    const above = isAdrift(group.culprit) && groups.find(({ culprit }) => mayHold(culprit, group.culprit));
    if (above) above.holds.push(...membersOf(group));
    else groups.push(group);
  }
  return groups.map(({ culprit, holds }) => ({ culprit, holds: holds.toSorted(byBlame) }));
}
