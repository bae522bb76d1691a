import type { ResourceSite } from "../../core/protocol/resources.ts";
import { CAPS } from "../../core/protocol/wire.ts";
import { allowance } from "../base/budget.ts";
import { isAtCap } from "../base/caps.ts";
import { List, SafeMap } from "../base/containers.ts";
import { max, now } from "../base/intrinsics.ts";
import { isSliceOver } from "../base/slices.ts";
import { type Acquisition, isHeld, ledger } from "./ledger.ts";
import { NextTurn } from "./next-turn.ts";
import { SiteTally } from "./site-tally.ts";
import { type Site, siteOf, sites } from "./sites.ts";
import type { Timer } from "./timers.ts";

function copyOfLedger(): List<Acquisition> {
  const copy = new List<Acquisition>();
  ledger.forEach((acquisition) => void copy.push(acquisition));
  return copy;
}

/** When the last census began that got as far as counting. */
let lookedAt = 0;

/** A hunt's counts must be exact, and a timer that has come due shows only in its turn whether it begins a loop. */
function turnForDueTimers(time: number): NextTurn | undefined {
  if (allowance === 1) return undefined;
  let hasComeDue = false;
  ledger.forEach((acquisition) => {
    const { due } = acquisition as Timer;
    hasComeDue ||= due > 0 && due >= lookedAt && due <= time;
  });
  return hasComeDue ? new NextTurn() : undefined;
}

/** One count of the held resources, in slices. It also clears the ledger of the rest. */
class Census {
  readonly rows = new List<ResourceSite>();
  /** A copy, since a loop moves to the ledger's end each time that it is continued. */
  #uncounted: List<Acquisition> | undefined = undefined;
  readonly #tallies = new SafeMap<Site, SiteTally>();
  #unpublished: List<SiteTally> | undefined = undefined;
  readonly #startedAt = now();
  readonly #opening = turnForDueTimers(this.#startedAt);
  #turn: NextTurn | undefined = undefined;

  /** Answers true once it is done. */
  advance(): boolean {
    if (this.#opening?.hasCome() === false) return false;
    lookedAt = this.#startedAt;
    this.#uncounted ??= copyOfLedger().reverse();
    for (let next = this.#uncounted.pop(); next; next = this.#uncounted.pop()) {
      if (this.#awaitsTurn(next)) {
        this.#uncounted.push(next);
        return false;
      }
      this.#count(next);
      if (isSliceOver()) return false;
    }
    this.#unpublished ??= this.#choose();
    for (let next = this.#unpublished.pop(); next; next = this.#unpublished.pop()) {
      this.rows.push(next.summary());
      if (isSliceOver()) return false;
    }
    return true;
  }

  /** A loop that seems to have ended may only have been held up. */
  #awaitsTurn(acquisition: Acquisition): boolean {
    const { rearms, due } = acquisition as Timer;
    if (!(rearms > 0 && due > 0) || isHeld(acquisition)) return false;
    this.#turn ??= new NextTurn();
    return !this.#turn.hasCome();
  }

  #count(acquisition: Acquisition): void {
    if (!isHeld(acquisition)) {
      if (ledger.get(acquisition.key) === acquisition) ledger.delete(acquisition.key);
      return;
    }
    // One request for a frame is no loop yet.
    if ((acquisition as Timer).frame !== undefined && !(acquisition as Timer).rearms) return;
    const site = siteOf(acquisition);
    const tally = this.#tallies.get(site) ?? new SiteTally(site);
    this.#tallies.set(site, tally);
    tally.add(acquisition);
  }

  /** The largest last. A page has hundreds of lone listeners, which only a hunt needs, as the start of a series. */
  #choose(): List<SiteTally> {
    const isCrowded = sites.size > 4 * CAPS.resourceSites;
    const chosen = new List<SiteTally>();
    sites.forEach((site, key) => {
      const tally = this.#tallies.get(site);
      const live = tally?.live ?? 0;
      if (live <= site.peak / 2) site.fellFrom = site.peak;
      site.peak = max(site.peak, live);
      if (tally && live > (allowance > 1 ? 0 : 1) && !tally.isPartOfAnother) chosen.push(tally);
      if (!tally && isCrowded) sites.delete(key);
    });
    isAtCap("resourceSites", chosen.filter(({ live }) => live > 1).length);
    return chosen.sort((a, b) => a.live - b.live).slice(-CAPS.resourceSites);
  }
}

let running: Census | undefined;

export function takeResourceCensus(restart: boolean): List<ResourceSite> | null {
  // With two clients, the other one may have finished this census already.
  if (restart || !running) running = new Census();
  if (!running.advance()) return null;
  const { rows } = running;
  running = undefined;
  return rows;
}
