import type { TraceResolver } from "../sources/positions.ts";
import type { Finding, Ownership } from "./finding.ts";
import { isOfStyles, ownershipOf } from "./ownership.ts";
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

/** The last step for any finding, suspected or confirmed: it adds what follows from its positions. */
export async function completeFinding(
  finding: Finding,
  resolver: Pick<TraceResolver, "excerpt">,
): Promise<Finding> {
  const owned = ownershipOf(finding);
  const at = finding.bound?.at ?? finding.madeAt ?? owned?.at ?? finding.grownAt ?? finding.createdAt;
  const excerpt = at && (await resolver.excerpt(at));
  return {
    ...finding,
    ...(owned && { ownership: owned.ownership, remedy: remedyFor(owned.ownership, finding) }),
    ...(excerpt && { excerpt: { at, ...excerpt } }),
  };
}
