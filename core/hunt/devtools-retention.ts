import type { Folded } from "../findings/folding.ts";
import type { Candidate } from "./candidate.ts";
import { growthsOf, hasNoRetainer, membersOf } from "./folding.ts";

const REMEDY =
  "No script was seen to keep them. DevTools does where it has looked at one, as it does by itself for a layout shift, a slow click or an issue. `keyhole check` hunts without DevTools, and settles it.";

/** How many nodes go with it, if it is a group of removed nodes that no script reaches. */
function unreachedNodesOf(candidate: Candidate): number {
  const growth = growthsOf(candidate).find(({ shape, rooted }) => shape === "node" && !rooted);
  return growth?.retained.removedNodes ?? 0;
}

/** DevTools may be what holds such nodes, and so the listeners, closures and instances that hang on them. */
export function allowingForDevTools(leak: Folded<Candidate>): Folded<Candidate> {
  const members = membersOf(leak);
  const nodes = members.reduce((most, each) =>
    unreachedNodesOf(each) > unreachedNodesOf(most) ? each : most,
  );
  if (unreachedNodesOf(nodes) === 0 || !(leak.culprit.doubtful || hasNoRetainer(leak.culprit))) return leak;
  return {
    culprit: { ...nodes, words: { ...nodes.words, remedy: REMEDY } },
    holds: members.filter((member) => member !== nodes),
  };
}
