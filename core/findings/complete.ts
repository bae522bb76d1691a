import type { ResourceSite } from "../protocol/resources.ts";
import type { PageState } from "../session/page-state.ts";
import { type Position, positionOf, shortPosition, type TraceResolver } from "../sources/positions.ts";
import type { Finding, Ownership } from "./finding.ts";
import { isOfStyles, ownershipOf } from "./ownership.ts";
import { adviceOnReturnedCleanUp } from "./returned-clean-up.ts";
import { code } from "./wording.ts";

/** Advice on a line of a dependency's is not the user's to follow. */
function remedyFor(
  { code: owner, package: name }: Ownership,
  { kind, remedy, subject, madeAt }: Finding,
): string {
  if (!name || !remedy || madeAt) return remedy;
  if (owner === "dependency")
    return `${remedy} That line is in ${code(name)}, so look for a newer version, or report it there.`;
  const isAcquired = subject.resource !== undefined && !isOfStyles(kind);
  return isAcquired
    ? `${remedy} That is for ${code(name)} to do: look for a teardown, an option or a newer version of it.`
    : remedy;
}

/** Where a component calls the user's own store in another file, the component's line is the one to change. */
function callInComponent({ component, growthStack }: Finding): Position | null {
  const urlOf = (position: Position): string => (position.original ?? position).url;
  const definedAt = component?.definedAt;
  const index = growthStack.findIndex(
    (frame) => frame.library || (definedAt && urlOf(frame) === urlOf(definedAt)),
  );
  const frame = growthStack[index];
  return index > 0 && !frame?.library ? positionOf(frame) : null;
}

/** A removal that misses, or a teardown that was never called, is better evidence. */
async function withReturnedCleanUp(
  finding: Finding,
  sites: readonly ResourceSite[],
  resolver: TraceResolver,
): Promise<Finding> {
  const site = sites.find(({ id }) => id === finding.subject.resource);
  if (site?.nearMiss || finding.madeAt || finding.bound) return finding;
  const advice = await adviceOnReturnedCleanUp(site?.kind ?? "entry", finding.growthStack, resolver);
  const madeAt = advice?.droppedAt?.library === false && positionOf(advice.droppedAt);
  // A store's own `unsubscribe` is no news, unless the user's line drops it.
  if (!advice || !(site || madeAt)) return finding;
  return { ...finding, remedy: advice.remedy, ...(madeAt && { madeAt }) };
}

/** The last step for any finding, suspected or confirmed: it adds what follows from its positions. */
export async function completeFinding(
  draft: Finding,
  { resources }: PageState,
  resolver: TraceResolver,
): Promise<Finding> {
  const finding = await withReturnedCleanUp(draft, resources?.sites ?? [], resolver);
  const owned = ownershipOf(finding);
  const call = finding.bound ? null : callInComponent(finding);
  const at = finding.bound?.at ?? finding.madeAt ?? call ?? owned?.at ?? finding.grownAt ?? finding.createdAt;
  const excerpt = at && (await resolver.excerpt(at));
  return {
    ...finding,
    ...(call && { summary: `${finding.summary} The component calls that at ${shortPosition(call)}.` }),
    ...(owned && { ownership: owned.ownership, remedy: remedyFor(owned.ownership, finding) }),
    ...(excerpt && { excerpt: { at, ...excerpt } }),
  };
}
