import type { Bound } from "../../findings/finding.ts";
import { formatCount } from "../../findings/wording.ts";
import type { ResourceSite } from "../../protocol/resources.ts";
import { type Frame, positionOf, shortPosition } from "../../sources/positions.ts";
import type { Candidate, PendingTimers } from "../candidate.ts";
import type { ScanResult } from "../deep-scan.ts";
import { lastSize, rateOf } from "../series.ts";
import { frameOfText } from "../served-code.ts";
import type { HuntTarget } from "../target.ts";
import { findExpiry, findExpiryOnAdding, findPendingSweep, type Timer } from "./expiry.ts";
import { findOverflow } from "./overflow.ts";
import { findSizeLimit, type SizeLimit } from "./size-limit.ts";

export interface FoundBound {
  /** Missing where the timers spare the entries, or a limit has a flaw. */
  bound?: Bound;
  /** For an expiry: the id of the timers' site. */
  timers?: number | undefined;
  /** Says which limit does not work, and why. */
  flaw?: string;
}

export interface BoundSources {
  resourceSites: readonly ResourceSite[];
  /** The ids of the sites that grew. */
  growingTimers: ReadonlySet<number>;
  /** How long the holders were seen to grow. */
  measuredMs: number;
  target: HuntTarget;
}

function siteIn({ resourceSites }: BoundSources, id: number | null | undefined): ResourceSite | undefined {
  return resourceSites.find((site) => site.id === id);
}

function timerIn(sources: BoundSources, id: number): Timer | undefined {
  const site = siteIn(sources, id);
  if (!site) return undefined;
  const repeats = site.kind === "interval" || site.isLoop;
  return {
    delay: site.delay,
    multiplies: sources.growingTimers.has(id) && site.kind === "timeout" && !site.isLoop,
    repeats,
    hasFired: repeats && site.delay < sources.measuredMs,
  };
}

async function framesOfTimers(sources: BoundSources, id: number | undefined): Promise<Frame[]> {
  return (await sources.target.session.trace(siteIn(sources, id)?.stack ?? null, "add")).frames;
}

function describeFlaw({ limit, flaw }: SizeLimit, frame: Frame | null | undefined): string {
  return `Its limit of ${formatCount(limit)}${frame ? ` (${shortPosition(frame)})` : ""} does not work: ${flaw}.`;
}

/** A timer that is yet to sweep one of these growths. */
export async function findSweep(
  scanned: Candidate["scanned"],
  sources: BoundSources,
): Promise<PendingTimers | undefined> {
  for (const { index, growth } of scanned) {
    const sweep = growth.code && findPendingSweep(growth.code, index, (id) => timerIn(sources, id));
    if (sweep) return { delay: sweep.withinMs, frames: await framesOfTimers(sources, sweep.site) };
  }
  return undefined;
}

/** The evidence that holders which are still filling will stop, by their position in the scan's conclusion. */
export async function findBounds(
  { growths, places }: ScanResult,
  sources: BoundSources,
): Promise<Map<number, FoundBound>> {
  const { resolver } = sources.target;
  const timerOf = (id: number): Timer | undefined => timerIn(sources, id);
  const bounds = new Map<number, FoundBound>();
  for (const [index, { code, shape, series, capacity, chained, replaced, resource }] of growths.entries()) {
    if (capacity !== null && !findOverflow({ code, capacity }, index))
      bounds.set(index, { bound: { limit: capacity, at: null } });
    if (!code) continue;
    const holder = { index, shape, isCopied: !!replaced };
    const size = findSizeLimit(code, {
      ...holder,
      size: lastSize(series),
      perCycle: rateOf(series),
      isList: chained,
    });
    const expiry =
      size && !size.flaw
        ? undefined
        : (findExpiry(code, { ...holder, resource: siteIn(sources, resource)?.kind }, timerOf) ??
          findExpiryOnAdding(code, index, sources.measuredMs));
    if (size && !expiry) {
      const frame = await frameOfText(size.text, places[size.ticket], resolver);
      const bound = { limit: size.limit, at: positionOf(frame ?? undefined) };
      if (!size.flaw) for (const trimmed of [index, ...size.alsoTrims]) bounds.set(trimmed, { bound });
      else if (!bounds.has(index)) bounds.set(index, { flaw: describeFlaw(size, frame) });
    } else if (expiry?.sparesEntries) bounds.set(index, { timers: expiry.timers });
    else if (expiry) {
      const frames = await framesOfTimers(sources, expiry.timers);
      const frame = frames[0] ?? (await frameOfText(expiry.text ?? "", places[expiry.ticket], resolver));
      bounds.set(index, {
        bound: { expiresAfterMs: expiry.afterMs, at: positionOf(frame ?? undefined) },
        timers: expiry.timers,
      });
    }
  }
  return bounds;
}
