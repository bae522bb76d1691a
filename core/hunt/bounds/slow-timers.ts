import { isRenderer } from "../../findings/ownership.ts";
import { formatDuration } from "../../findings/wording.ts";
import { type Frame, isInSameFile, shortPosition } from "../../sources/positions.ts";
import { type Candidate, isBounded, type PendingTimers } from "../candidate.ts";
import { LONGEST_EXPIRY_MS, LONGEST_PASSING_MS } from "../limits.ts";
import { shareKey } from "../relations.ts";

/*
 * Timers that are too slow or too few to count as passing work. No reading of the code follows one through a
 * reducer, an event or an `await`, or tells whether a sweep's condition will hold. So it may yet release what grows.
 */

interface SlowTimers extends PendingTimers {
  perCycle: number;
}

/** Entries that are written in batches gain a little more or less in a cycle than their timers do. */
const MOST_ENTRIES_PER_TIMER = 1.5;

/** Those that are a holder's expiry are accounted for. */
function slowTimersAmong(candidates: readonly Candidate[]): SlowTimers[] {
  return candidates.filter(isBounded).flatMap(({ resource, perCycle, grown: { frames } }) => {
    const isSlow = resource?.kind === "timeout" && resource.delay > LONGEST_PASSING_MS;
    return isSlow && !candidates.some(({ expiredBy }) => expiredBy === resource.id)
      ? { delay: resource.delay, perCycle, frames }
      : [];
  });
}

/** The libraries' frames that act for the user's innermost call. A renderer is on every stack. */
function librariesIn(frames: readonly Frame[]): Frame[] {
  const call = frames.findIndex(({ library }) => !library);
  return frames.slice(0, call < 0 ? undefined : call).filter((frame) => frame.package && !isRenderer(frame));
}

function folderOf(frame: Frame): string {
  return (frame.original ?? frame).url.replace(/[^/]*$/, "");
}

/** Whether the library that sets the timers helps to fill it: the same package, or the same part of that. */
function shareLibrary(
  timers: PendingTimers,
  { grown }: Candidate,
  partOf: (frame: Frame) => string = () => "",
): boolean {
  const [setter] = librariesIn(timers.frames);
  return (
    !!setter &&
    librariesIn(grown.frames).some(
      (each) => each.package === setter.package && partOf(each) === partOf(setter),
    )
  );
}

function shareFile(timers: SlowTimers, { grown }: Candidate): boolean {
  return timers.frames.some(
    (one) => !one.library && grown.frames.some((other) => !other.library && isInSameFile(one, other)),
  );
}

/** A library's queue of clean-ups has one timer, and each task that it runs may release other holders' entries. */
function expiriesAmong(candidates: readonly Candidate[]): PendingTimers[] {
  return candidates.flatMap(({ role, words, grown: { frames } }) => {
    const delay = words.details?.bound?.expiresAfterMs;
    return role === "holder" && delay ? { delay, frames } : [];
  });
}

/** RxJS keeps every delay with `setInterval`, so its `timer` looks like its `interval` until the first tick. */
function possibleDelaysAmong(candidates: readonly Candidate[]): PendingTimers[] {
  return candidates.flatMap(({ resource, grown: { frames } }) => {
    if (resource?.kind !== "interval" || librariesIn(frames)[0]?.package !== "rxjs") return [];
    const { delay, age } = resource;
    return delay > Math.max(LONGEST_PASSING_MS, age) ? { delay, frames } : [];
  });
}

/** The slowest that a hunt can wait for, among sweeps, expiries and the timers set by code that also makes something grow. */
export function timersWorthWaitingFor(candidates: readonly Candidate[]): PendingTimers | undefined {
  const growing = candidates.filter((each) => !isBounded(each) && !each.doubtful);
  const related = slowTimersAmong(candidates).filter((timers) =>
    growing.some((each) => shareLibrary(timers, each) || shareFile(timers, each)),
  );
  const expiries = expiriesAmong(candidates).filter((expiry) =>
    growing.some((each) => shareLibrary(expiry, each)),
  );
  return [
    ...related,
    ...expiries,
    ...possibleDelaysAmong(growing),
    ...growing.flatMap(({ sweep }) => sweep ?? []),
  ]
    .filter(({ delay }) => delay <= LONGEST_EXPIRY_MS)
    .sort((a, b) => b.delay - a.delay)[0];
}

/** Timers too slow to wait for, which a library sets for each entry of its own holder. The user's may leak with it. */
export function timersOfEachEntry(holder: Candidate, all: readonly Candidate[]): SlowTimers | undefined {
  // Where no stack was seen, a table with the same keys tells who fills it.
  const fillers = holder.grown.frames.length > 0 ? [holder] : all.filter((other) => shareKey(holder, other));
  return slowTimersAmong(all).find(
    (timers) =>
      timers.delay > LONGEST_EXPIRY_MS &&
      holder.perCycle < timers.perCycle * MOST_ENTRIES_PER_TIMER &&
      fillers.some((each) => shareLibrary(timers, each, folderOf)),
  );
}

/** `30 s for the timer at toasts.js:12` */
export function describeWait({ delay, frames: [setter] }: PendingTimers): string {
  return `${formatDuration(delay)} for ${setter ? `the timer at ${shortPosition(setter)}` : "a timer"}`;
}
