import { callBehind, isOneCall } from "../../findings/ownership.ts";
import { type Candidate, isBounded } from "../candidate.ts";
import { lastSize } from "../series.ts";
import { cutsAtUnreadLimit } from "./unread-limits.ts";

/* Holders that show signs of a bound, though none was found. They are neither cleared nor confirmed. */

const REMEDY = "Repeat the action past the limit (`--warm-up`) and hunt again. If it still grows, it leaks.";

/** A library's cache often has one holder that counts, and others that it evicts from as well. */
function fillsBeside(holder: Candidate, bounded: Candidate): boolean {
  const [ours, theirs] = [holder, bounded].map(({ grown }) => callBehind(grown.frames));
  return !!ours && !!theirs && isOneCall(ours, theirs) && holder.sizes.join() === bounded.sizes.join();
}

function signOfBound(holder: Candidate, all: readonly Candidate[]): string | undefined {
  if (
    holder.scanned.some(
      ({ index, growth: { code, series } }) => code && cutsAtUnreadLimit(code, index, lastSize(series)),
    )
  )
    return "That code can drop the oldest entries, at a limit that could not be verified";
  if (all.some((other) => isBounded(other) && fillsBeside(holder, other)))
    return "The same call fills a bounded holder in step with it, and may trim both";
  return undefined;
}

export function withUnprovenBounds(candidates: readonly Candidate[]): Candidate[] {
  return candidates.map((candidate) => {
    const { role, words } = candidate;
    const sign = role === "holder" && !isBounded(candidate) && signOfBound(candidate, candidates);
    return sign
      ? {
          ...candidate,
          doubtful: true,
          words: { ...words, remedy: `${sign}. ${REMEDY} ${words.remedy}`.trim() },
        }
      : candidate;
  });
}
