import type { Suspicion } from "../rules/rule.ts";

export interface Folded<Item> {
  culprit: Item;
  holds: Item[];
}

type Foldable = Pick<Suspicion, "role" | "count" | "subject" | "holdsSites">;

const ROLE_ORDER = { cause: 0, holder: 1, held: 2, fault: 3 } as const;

function isSeenToHold(holder: Foldable, { subject }: Foldable): boolean {
  return subject.site !== undefined && (holder.holdsSites?.includes(subject.site) ?? false);
}

/** What one leak holds comes in whole multiples of it, give or take what was there before. */
function keepsStep(culprit: Foldable, other: Foldable): boolean {
  if (culprit.count === 0) return false;
  const multiple = Math.max(1, Math.round(other.count / culprit.count));
  return Math.abs(other.count / multiple - culprit.count) <= Math.max(1, culprit.count * 0.1);
}

function explains(culprit: Foldable, other: Foldable): boolean {
  if (culprit.role === "fault" || other.role === "fault") return false;
  if (ROLE_ORDER[culprit.role] < ROLE_ORDER[other.role]) return keepsStep(culprit, other);
  return other.role === "held" && keepsStep(culprit, other);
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
    const group =
      groups.find(({ culprit, holds }) => [culprit, ...holds].some((each) => isSeenToHold(each, item))) ??
      groups.find(({ culprit }) => explains(culprit, item));
    if (group) group.holds.push(item);
    else groups.push({ culprit: item, holds: [] });
  }
  return groups;
}
