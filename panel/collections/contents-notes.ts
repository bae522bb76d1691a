import { formatCount, plural } from "../../core/findings/wording.ts";
import type { CollectionKind, InstanceSummary } from "../../core/protocol/collections.ts";

/** What a reader of the entries should know about them, a sentence each. */
export function contentsNotes(
  kind: CollectionKind,
  { contents, size, estimated }: InstanceSummary,
): string[] {
  const notes: string[] = [];
  if (kind === "WeakMap" || kind === "WeakSet") {
    notes.push(estimated ? "A sample of the keys that are still alive." : "The keys that are still alive.");
  }
  if (!contents) return notes;
  const { detachedKeys, detachedValues, detachedWithin, weakRefs, deadRefs, scanned } = contents;
  const detached = (count: number, part: string): string =>
    count === 1 ? `1 ${part} is a detached element.` : `${plural(count, part)} are detached elements.`;
  if (detachedKeys > 0) notes.push(detached(detachedKeys, kind === "Set" ? "value" : "key"));
  if (detachedValues > 0) notes.push(detached(detachedValues, "value"));
  if (detachedWithin > 0)
    notes.push(`${plural(detachedWithin, "entry holds", "entries hold")} a detached element in a property.`);
  if (weakRefs > 0)
    notes.push(
      `${plural(weakRefs, "WeakRef")}: ${formatCount(weakRefs - deadRefs)} alive, ${formatCount(deadRefs)} dead.`,
    );
  if (notes.length > 0 && scanned < size)
    notes.push(`Counted in the first ${plural(scanned, "entry", "entries")}.`);
  return notes;
}
