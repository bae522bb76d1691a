import type { Folded } from "../findings/folding.ts";
import { blameIn, callBehind, isOneCall, isRenderer, publisherOf } from "../findings/ownership.ts";
import { reworded } from "../retainers/draft.ts";
import { type Position, positionOf, shortPosition } from "../sources/positions.ts";
import { type Candidate, isBounded } from "./candidate.ts";

/** What the same library left at the same call of the user's, or at any where the culprit's stack shows none. */
function leftAlongWith({ culprit, holds }: Folded<Candidate>): Candidate[] {
  const [adding] = culprit.grown.frames;
  const publisher = publisherOf(adding);
  if (!adding || publisher === undefined || isRenderer(adding)) return [];
  const call = callBehind(culprit.grown.frames);
  return holds.filter(({ grown: { frames }, mayBeBounded }) => {
    const other = !mayBeBounded && callBehind(frames);
    return other && publisherOf(frames[0]) === publisher && (!call || isOneCall(call, other));
  });
}

/** The culprit, with the teardown or the user's line that only something beneath it shows. */
export function withSharedFix(leak: Folded<Candidate>): Candidate {
  const { culprit } = leak;
  if (
    culprit.words.details?.madeAt ||
    culprit.resource?.nearMiss ||
    isBounded(culprit) ||
    culprit.mayBeBounded
  )
    return culprit;
  const others = leftAlongWith(leak);
  const fixed = (remedy: string, madeAt: Position): Candidate => ({
    ...culprit,
    ...reworded(culprit, { remedy, details: { madeAt } }),
  });
  for (const { words } of others) if (words.details?.madeAt) return fixed(words.remedy, words.details.madeAt);
  const blame = !callBehind(culprit.grown.frames) && blameIn(others[0]?.grown.frames ?? []);
  const madeAt = blame && positionOf(blame.frame);
  if (!madeAt) return culprit;
  return fixed(
    `It grows each time that ${shortPosition(madeAt)} runs. Run that line once, or undo it on teardown.`,
    madeAt,
  );
}
