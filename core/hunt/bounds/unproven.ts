import { callBehind, isOneCall } from "../../findings/ownership.ts";
import { formatDuration } from "../../findings/wording.ts";
import { type Candidate, isBounded } from "../candidate.ts";
import { lastSize } from "../series.ts";
import { timersOfEachEntry } from "./slow-timers.ts";
import { cutsAtUnreadLimit } from "./unread-limits.ts";

/* Holders that show signs of a bound, though none was found. They are neither cleared nor confirmed. */

const PASS_THE_LIMIT =
  "Repeat the action past the limit (`--warm-up`) and hunt again. If it still grows, it leaks.";
const SHORTEN_THE_TIME =
  "Have the entries expire within seconds and hunt again. If it still grows, it leaks.";

/** A library's cache often has one holder that counts, and others that it evicts from as well. */
function fillsBeside(holder: Candidate, bounded: Candidate): boolean {
  const [ours, theirs] = [holder, bounded].map(({ grown }) => callBehind(grown.frames));
  return !!ours && !!theirs && isOneCall(ours, theirs) && holder.sizes.join() === bounded.sizes.join();
}

/** The sign, and how to settle it. */
function signOfBound(holder: Candidate, all: readonly Candidate[]): string | undefined {
  if (
    holder.scanned.some(
      ({ index, growth: { code, series } }) => code && cutsAtUnreadLimit(code, index, lastSize(series)),
    )
  )
    return `That code can drop the oldest entries, at a limit that could not be verified. ${PASS_THE_LIMIT}`;
  const bound = all.find((other) => isBounded(other) && fillsBeside(holder, other))?.words.details?.bound;
  if (bound)
    return `The same call fills a bounded holder in step with it, and may trim both. ${bound.limit ? PASS_THE_LIMIT : SHORTEN_THE_TIME}`;
  const timers = timersOfEachEntry(holder, all);
  return (
    timers &&
    `The same library sets a timer of ${formatDuration(timers.delay)} for each entry, which may remove it. ${SHORTEN_THE_TIME}`
  );
}

export function withUnprovenBounds(candidates: readonly Candidate[]): Candidate[] {
  return candidates.map((candidate) => {
    const { role, resource, words } = candidate;
    const isFilled = role === "holder" || (role === "resource" && resource?.kind === "node");
    const sign =
      isFilled && !isBounded(candidate) && !candidate.hasFlawedLimit && signOfBound(candidate, candidates);
    return sign
      ? {
          ...candidate,
          doubtful: true,
          mayBeBounded: true,
          words: { ...words, remedy: `${sign} ${words.remedy}`.trim() },
        }
      : candidate;
  });
}
