import type { InstanceSummary } from "../protocol/collections.ts";
import type { Site } from "../session/collections-state.ts";
import type { Suspicion } from "./rule.ts";

type Whereabouts = Pick<
  Suspicion,
  "name" | "fallbackName" | "createdStack" | "grownStack" | "samples" | "subject" | "holdsSites" | "owner"
>;

/** The part of a suspicion that says which collection it is about. */
export function whereabouts(site: Site, instance: InstanceSummary | undefined): Whereabouts {
  return {
    name: null,
    fallbackName: site.className ?? site.kind,
    createdStack: site.adopted ? null : (instance?.createdStack ?? site.stack),
    grownStack: instance?.contents?.addStack ?? instance?.addStack ?? (site.adopted ? site.stack : null),
    samples: instance?.contents?.samples ?? [],
    subject: { site: site.id, instance: instance?.id },
    owner: instance?.owner ?? null,
    holdsSites: instance?.contents?.holdsSites,
  };
}

/** Maps and Sets keep their entries alive. Weak kinds do not, and shims have rules of their own. */
export function holdsStrongly(site: Site): boolean {
  return site.kind === "Map" || site.kind === "Set";
}
