import type { ResourceSite } from "../protocol/resources.ts";
import type { PageState } from "../session/page-state.ts";
import {
  isInSameFile,
  type Position,
  positionOf,
  shortPosition,
  type TraceResolver,
} from "../sources/positions.ts";
import { adviceOnCounterpart } from "./counterpart.ts";
import type { Finding, Ownership } from "./finding.ts";
import { isOfStyles, ownershipOf } from "./ownership.ts";
import { adviceOnRemoval } from "./removal.ts";
import { adviceOnReturnedCleanUp } from "./returned-clean-up.ts";
import { code } from "./wording.ts";

/** Advice on a line of a dependency's is not the user's to follow. */
function remedyFor(
  { code: owner, package: name }: Ownership,
  { kind, remedy, subject, madeAt, creationStack }: Finding,
): string {
  if (!name || !remedy || madeAt) return remedy;
  if (owner === "dependency")
    return `${remedy} That line is in ${code(name)}, so look for a newer version, or report it there.`;
  const isAcquired = subject.resource !== undefined && !isOfStyles(kind);
  const isLibrarysEntry = kind === "detached-elements" && creationStack[0]?.library;
  return isAcquired || isLibrarysEntry
    ? `${remedy} That is for ${code(name)} to do: look for a teardown, an option or a newer version of it.`
    : remedy;
}

/** Where a component calls the user's own store in another file, the component's line is the one to change. */
function callInComponent({ component, growthStack }: Finding): Position | null {
  const definedAt = component?.definedAt;
  const index = growthStack.findIndex(
    (frame) => frame.library || (definedAt && isInSameFile(frame, definedAt)),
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
  const madeAt = advice?.receivedAt?.library === false && positionOf(advice.receivedAt);
  // The `unsubscribe` of the user's own store is no news, unless a line drops it.
  if (!advice || !(site || madeAt)) return finding;
  return { ...finding, remedy: advice.remedy, ...(madeAt && { madeAt }) };
}

/** A resource has a release of its own, and a teardown or a returned clean-up is better evidence. */
async function withCounterpart(finding: Finding, resolver: TraceResolver): Promise<Finding> {
  if (finding.subject.resource !== undefined || finding.madeAt || finding.bound) return finding;
  const advice = await adviceOnCounterpart(finding.growthStack, resolver);
  if (!advice) return finding;
  const { remedy } = finding;
  const { sentence, madeAt } = advice;
  return {
    ...finding,
    remedy: remedy ? `${remedy} ${sentence}` : `${sentence} Call it on teardown.`,
    madeAt,
  };
}

/** The weakest evidence, for a holder that has no other remedy. */
async function withRemoval(finding: Finding, resolver: TraceResolver): Promise<Finding> {
  const isHolder = /^growing-(?:collection|array|object)$/.test(finding.kind);
  if (!isHolder || finding.remedy || finding.bound) return finding;
  return { ...finding, remedy: await adviceOnRemoval(finding.growthStack, resolver) };
}

/** The last step for any finding, suspected or confirmed: it adds what follows from its positions. */
export async function completeFinding(
  draft: Finding,
  { resources }: PageState,
  resolver: TraceResolver,
): Promise<Finding> {
  const cleanedUp = await withReturnedCleanUp(draft, resources?.sites ?? [], resolver);
  const finding = await withRemoval(await withCounterpart(cleanedUp, resolver), resolver);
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
