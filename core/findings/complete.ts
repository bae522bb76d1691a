import type { TraceResolver } from "../sources/positions.ts";
import type { Finding } from "./finding.ts";
import { ownershipOf } from "./ownership.ts";

/** The last step for any finding, suspected or confirmed: it adds what follows from its positions. */
export async function completeFinding(
  finding: Finding,
  resolver: Pick<TraceResolver, "excerpt">,
): Promise<Finding> {
  const owned = ownershipOf(finding);
  const at = finding.bound?.at ?? owned?.at ?? finding.grownAt ?? finding.createdAt;
  const excerpt = at && (await resolver.excerpt(at));
  return {
    ...finding,
    ...(owned && { ownership: owned.ownership }),
    ...(excerpt && { excerpt: { at, ...excerpt } }),
  };
}
