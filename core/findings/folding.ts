import type { Suspicion } from "../rules/rule.ts";

export interface Folded<Item> {
  culprit: Item;
  holds: Item[];
}

type Foldable = Pick<Suspicion, "role" | "count" | "unproven" | "subject" | "holdsSites" | "samples">;

const ROLE_ORDER = { cause: 0, holder: 1, held: 2, fault: 3 } as const;

function isSeenToHold(holder: Foldable, { subject }: Foldable): boolean {
  return subject.site !== undefined && (holder.holdsSites?.includes(subject.site) ?? false);
}

/** What one leak holds comes in whole multiples of it, give or take what was there before. */
function keepsStep(culprit: Foldable, { count, unproven = 0 }: Foldable): boolean {
  if (culprit.count === 0) return false;
  return [count, count + unproven].some((held) => {
    const multiple = Math.max(1, Math.round(held / culprit.count));
    return Math.abs(held / multiple - culprit.count) <= Math.max(1, culprit.count * 0.1);
  });
}

function mayExplain(culprit: Foldable, other: Foldable): boolean {
  if (culprit.role === "fault" || other.role === "fault") return false;
  return (
    (other.role === "held" || ROLE_ORDER[culprit.role] < ROLE_ORDER[other.role]) && keepsStep(culprit, other)
  );
}

function sharesDirective({ subject }: Foldable, other: Foldable): boolean {
  return subject.directive !== undefined && subject.directive === other.subject.directive;
}

function sharesElement({ samples }: Foldable, other: Foldable): boolean {
  return samples.some((sample) => sample.startsWith("<") && other.samples.includes(sample));
}

/** One action often leaks in several places at once, so equal counts alone are weak evidence. */
function groupFor<Item extends Foldable>(item: Item, groups: Folded<Item>[]): Folded<Item> | undefined {
  const holding = groups.find(({ culprit, holds }) =>
    [culprit, ...holds].some((each) => isSeenToHold(each, item)),
  );
  const inStep = groups.filter(({ culprit }) => mayExplain(culprit, item));
  const linked =
    holding ??
    inStep.find(({ culprit }) => sharesDirective(culprit, item)) ??
    inStep.find(({ culprit }) => sharesElement(culprit, item));
  if (linked || item.role !== "held") return linked;
  // Something must hold it. A directive is worth a finding of its own, unless only one culprit fits.
  return item.subject.directive === undefined || inStep.length === 1 ? inStep[0] : undefined;
}

function aboutSameCollection(a: Foldable, b: Foldable): boolean {
  return a.subject.site !== undefined && a.subject.site === b.subject.site;
}

/** Ranks suspicions, and puts each that another one explains beneath it. */
export function fold<Item extends Foldable>(suspicions: readonly Item[]): Folded<Item>[] {
  const distinct = suspicions.filter(
    (item, index) => !suspicions.slice(0, index).some((earlier) => aboutSameCollection(earlier, item)),
  );
  const heldByAnother = (item: Item): number =>
    Number(distinct.some((other) => other !== item && isSeenToHold(other, item)));
  const ranked = distinct
    .map((item) => ({ item, depth: heldByAnother(item) }))
    .sort(
      (a, b) =>
        ROLE_ORDER[a.item.role] - ROLE_ORDER[b.item.role] || a.depth - b.depth || b.item.count - a.item.count,
    );
  const groups: Folded<Item>[] = [];
  for (const { item } of ranked) {
    const group = groupFor(item, groups);
    if (group) group.holds.push(item);
    else groups.push({ culprit: item, holds: [] });
  }
  return groups;
}
