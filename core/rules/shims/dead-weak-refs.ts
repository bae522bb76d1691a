import { formatCount, plural } from "../../findings/wording.ts";
import type { PageState } from "../../session/page-state.ts";
import type { Rule, Suspicion } from "../rule.ts";
import { holdsStrongly, whereabouts } from "../site-suspicion.ts";

/** A map that prunes lazily always has a few. */
const FEWEST_DEAD = 20;

interface Pile {
  suspicion: Suspicion;
  mostlyDead: boolean;
}

/** Every Map or Set with WeakRefs whose targets are gone, however few. */
export function deadRefPiles({ collections }: PageState): Pile[] {
  return collections.sites.filter(holdsStrongly).flatMap((site) => {
    const [worst] = site.notable.toSorted(
      (a, b) => (b.contents?.deadRefs ?? 0) - (a.contents?.deadRefs ?? 0),
    );
    if (!worst?.contents?.deadRefs) return [];
    const { deadRefs, weakRefs, scanned } = worst.contents;
    const atLeast = scanned < worst.size ? "at least " : "";
    return {
      mostlyDead: deadRefs * 2 >= weakRefs,
      suspicion: {
        ...whereabouts(site, worst),
        kind: "dead-weak-refs",
        evidence: `keeps ${atLeast}${plural(deadRefs, "WeakRef")} whose target is gone, out of ${formatCount(weakRefs)}`,
        remedy: "Delete the entry from a FinalizationRegistry callback, or when `deref()` gives undefined.",
        count: deadRefs,
        role: "holder",
      },
    };
  });
}

/** Maps and Sets of WeakRefs that never drop the dead ones. */
export const deadWeakRefs: Rule = (state) =>
  deadRefPiles(state)
    .filter(({ suspicion, mostlyDead }) => mostlyDead && suspicion.count >= FEWEST_DEAD)
    .map(({ suspicion }) => suspicion);

/** The page's finalizers may be about to drop dead WeakRefs, so a pile counts only if the look before saw it too. */
export function mayBeFinalized({ kind, subject }: Suspicion, before: PageState | null): boolean {
  if (kind !== "dead-weak-refs") return false;
  return !before || !deadWeakRefs(before).some((each) => each.subject.site === subject.site);
}
