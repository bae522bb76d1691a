import type { Finding } from "../findings/finding.ts";
import { pause } from "../pause.ts";
import type { ProbeClient } from "../protocol/probe-client.ts";
import type { ResourceSite } from "../protocol/resources.ts";
import { pullResources } from "../session/resources-state.ts";
import type { Session } from "../session/session.ts";
import type { Frame } from "../sources/positions.ts";
import { FEWEST_THAT_MULTIPLY, LONGEST_PASSING_MS } from "./limits.ts";
import type { GrowingResource } from "./probe-counts.ts";

/* Quick cycles overlap their timers, animations and requests, and what those will release piles up as a leak would. */

export interface RequestWatch {
  /** When each of the requests under way was sent. */
  unanswered(): number[];
}

/** What may be under way after the last cycle. Times are by `Date.now`. */
export interface PassingWork {
  warmUpAt: number;
  baselineAt: number;
  lastCycleAt: number;
  /** When the animations that multiply will have ended. */
  animatesUntil: number;
  /** A holder's entries come and go, by timers that may be too short to be seen multiplying. */
  hasTurnover: boolean;
  sites: readonly ResourceSite[];
  requests: RequestWatch | undefined;
}

interface Wait {
  until: number;
  /** Ends it early, given the sites as they are now. */
  isOver?(sites: readonly ResourceSite[]): boolean;
}

/** The probe counts a loop that has ended by itself for a little over a second. */
const SETTLING_MS = 1_500;
/** What a timer dismisses often fades out first. */
const EXIT_MS = 1_000;
const POLL_MS = 200;
/** The function that adds, or its caller. */
const NEAREST_ADDERS = 2;

function hasNotThinned(site: ResourceSite, sites: readonly ResourceSite[]): boolean {
  return sites.some(({ id, live }) => id === site.id && live >= site.live);
}

function mayPassSoon({ site }: GrowingResource): boolean {
  return site.kind === "animation-frame" || (site.kind === "timeout" && site.delay < SETTLING_MS);
}

/** Frames and short timeouts that thin out once the cycles stop are no leak. */
export async function withoutPassingTimers(
  resources: GrowingResource[],
  client: ProbeClient,
  lastCycleAt: number,
): Promise<GrowingResource[]> {
  if (!resources.some(mayPassSoon)) return resources;
  await pause(lastCycleAt + SETTLING_MS - Date.now());
  const { sites } = await pullResources(client);
  return resources.filter((resource) => !mayPassSoon(resource) || hasNotThinned(resource.site, sites));
}

function isSamePlace(one: Frame | undefined, other: Frame | undefined): boolean {
  return one?.url === other?.url && one?.line === other?.line && one?.column === other?.column;
}

/** Whether one call of a function both adds and sets the timer: it has the same name and caller in both stacks. */
function isSetByAdder(timer: readonly Frame[], adder: readonly Frame[]): boolean {
  // An assignment that was found in the source has neither, and only its script is known.
  if (adder.length === 1) return timer.some(({ url }) => url === adder[0]?.url);
  return adder
    .slice(0, NEAREST_ADDERS)
    .some(({ url, functionName }, depth) =>
      timer.some(
        (frame, index) =>
          frame.url === url &&
          frame.functionName === functionName &&
          isSamePlace(timer[index + 1], adder[depth + 1]),
      ),
    );
}

function firesSoon({ kind, delay }: ResourceSite): boolean {
  return (
    (kind === "timeout" || kind === "interval" || kind === "animation-frame") && delay <= LONGEST_PASSING_MS
  );
}

/** Timers that repeat may be counting down. They are not if the oldest has outlived any countdown. */
function waitForCountdowns(
  { id }: ResourceSite,
  lastCycleAt: number,
  isOfTheCycles: (beganAt: number, ranAt: number) => boolean = () => true,
): Wait {
  let ranAt = lastCycleAt;
  return {
    until: lastCycleAt + LONGEST_PASSING_MS + EXIT_MS,
    isOver(sites) {
      const site = sites.find((each) => each.id === id);
      const now = Date.now();
      if (site) {
        ranAt = now - site.idle;
        if (site.age > LONGEST_PASSING_MS + POLL_MS || !isOfTheCycles(now - site.age, ranAt)) return true;
      }
      return now >= ranAt + EXIT_MS;
    },
  };
}

/** How many of the cycles' requests are still under way. */
function unansweredIn({ requests, warmUpAt, lastCycleAt }: PassingWork): number {
  return requests?.unanswered().filter((sentAt) => sentAt >= warmUpAt && sentAt <= lastCycleAt).length ?? 0;
}

export function requestsPileUp(work: PassingWork): boolean {
  return unansweredIn(work) >= FEWEST_THAT_MULTIPLY;
}

function waitForAnswers(work: PassingWork): Wait {
  let waitedAt = Date.now();
  return {
    until: work.lastCycleAt + LONGEST_PASSING_MS + EXIT_MS,
    isOver() {
      if (unansweredIn(work) > 0) waitedAt = Date.now();
      return Date.now() >= waitedAt + EXIT_MS;
    },
  };
}

async function waitsFor(work: PassingWork, findings: readonly Finding[], session: Session): Promise<Wait[]> {
  const { warmUpAt, baselineAt, lastCycleAt } = work;
  const waits: Wait[] = [{ until: work.animatesUntil + EXIT_MS }];
  if (work.hasTurnover) waits.push({ until: lastCycleAt + SETTLING_MS });
  if (requestsPileUp(work)) waits.push(waitForAnswers(work));
  for (const site of work.sites.filter(firesSoon)) {
    const until = lastCycleAt + site.delay + EXIT_MS;
    if (site.occasions >= FEWEST_THAT_MULTIPLY) {
      const repeats = site.kind !== "timeout" || site.isLoop;
      waits.push(repeats ? waitForCountdowns(site, lastCycleAt) : { until });
    } else if (site.kind === "animation-frame") {
      // One loop for all tweens, which the cycles have kept running. A frame for each action ends with the last.
      const spansTheCycles = (beganAt: number, ranAt: number): boolean =>
        beganAt >= warmUpAt && beganAt <= baselineAt && ranAt >= lastCycleAt;
      waits.push(waitForCountdowns(site, lastCycleAt, spansTheCycles));
    } else if (site.kind === "timeout" && Date.now() < until) {
      // One timer for all entries, as a debounce has.
      const { frames } = await session.trace(site.stack, "add");
      if (findings.some(({ growthStack }) => isSetByAdder(frames, growthStack)))
        waits.push({ until, isOver: (sites) => !sites.some(({ id }) => id === site.id) });
    }
  }
  return waits;
}

/** Call it after `outwait`: how long a cycle's passing work takes to end, at most. */
export function restMs({ lastCycleAt }: PassingWork): number {
  return Math.min(Math.max(Date.now() - lastCycleAt, SETTLING_MS), LONGEST_PASSING_MS + EXIT_MS);
}

/** Waits for the work that may yet release what these findings hold. No reading of the code can tell that it will not. */
export async function outwait(
  work: PassingWork,
  findings: readonly Finding[],
  session: Session,
  signal: AbortSignal | undefined,
): Promise<void> {
  const isDue = ({ until }: Wait): boolean => Date.now() >= until;
  for (let waits = await waitsFor(work, findings, session); !waits.every(isDue); await pause(POLL_MS)) {
    signal?.throwIfAborted();
    const { sites } = await pullResources(session.client);
    waits = waits.filter((wait) => !isDue(wait) && !wait.isOver?.(sites));
    if (waits.length === 0) return;
  }
}

/** Waits until the last cycle's timeout of this delay has done its work. */
export async function outwaitTimeouts(
  { lastCycleAt }: PassingWork,
  delay: number,
  signal: AbortSignal | undefined,
): Promise<void> {
  while (Date.now() < lastCycleAt + delay + EXIT_MS) {
    signal?.throwIfAborted();
    await pause(POLL_MS);
  }
}
