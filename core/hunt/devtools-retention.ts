import type { Folded } from "../findings/folding.ts";
import type { Candidate } from "./candidate.ts";
import { growthsOf } from "./candidate.ts";
import { hasNoRetainer, membersOf } from "./folding.ts";
import { documentsPileUp, type MeasuredTotal } from "./totals.ts";

/* DevTools holds some removed nodes and frames, and so the listeners, closures and instances that hang on them. */

const SETTLE = "`keyhole check` hunts in a plain browser, and settles it.";
const OF_NODES = `No script was seen to keep them. An extension may, or DevTools, which looks at elements by itself for layout shifts and issues. ${SETTLE}`;
const OF_FRAMES = `Removed frames pile up, and DevTools can keep those once it has shown the Elements panel. ${SETTLE}`;

/** How many nodes go with it, if it is a group of removed nodes that no script reaches. */
function unreachedNodesOf(candidate: Candidate): number {
  const growth = growthsOf(candidate).find(({ shape, rooted }) => shape === "node" && !rooted);
  return growth?.retained.removedNodes ?? 0;
}

function doubting(leak: Folded<Candidate>, culprit: Candidate, remedy: string): Folded<Candidate> {
  return {
    culprit: { ...culprit, doubtful: true, words: { ...culprit.words, remedy } },
    holds: membersOf(leak).filter((member) => member !== culprit),
  };
}

/** Makes a suspect of a leak that has no holder, where DevTools may be that holder. */
export function allowingForDevTools(
  leak: Folded<Candidate>,
  totals: readonly MeasuredTotal[],
): Folded<Candidate> {
  const { culprit } = leak;
  if (!culprit.doubtful && !hasNoRetainer(culprit)) return leak;
  const nodes = membersOf(leak).reduce((most, each) =>
    unreachedNodesOf(each) > unreachedNodesOf(most) ? each : most,
  );
  if (unreachedNodesOf(nodes) > 0) return doubting(leak, nodes, OF_NODES);
  return documentsPileUp(totals) && culprit.path === null ? doubting(leak, culprit, OF_FRAMES) : leak;
}
