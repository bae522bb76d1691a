import type { SiteSummary } from "../../core/protocol/collections.ts";
import type { ParamsOf, ReplyOf } from "../../core/protocol/methods.ts";
import { MAX_PAGE_ROWS } from "../../core/protocol/wire.ts";
import { List, SafeMap } from "../base/containers.ts";
import type { Slot } from "../base/enumerable-weak-map.ts";
import { min } from "../base/intrinsics.ts";
import { isSameData } from "../base/same-data.ts";
import { isSliceOver } from "../base/slices.ts";
import { ContentsScan, needsScan } from "./contents-scan.ts";
import { noteSize } from "./growth.ts";
import { isWeakKind, readers } from "./readers.ts";
import { registry } from "./registry.ts";
import { SiteTally, summarizeInstance } from "./site-tally.ts";
import type { Tracked } from "./tracked.ts";

interface Published {
  summary: SiteSummary;
  changedIn: number;
  instances: List<Tracked>;
}

const SITES_PER_REPLY = 60;

let published = new SafeMap<number, Published>();
let completed = 0;

/** One count of every tracked collection, in slices. Between them it holds no page object. */
class Census {
  readonly #slots = registry.slots();
  /** A page that makes collections as fast as they are counted must not keep the census from ending. */
  #left = registry.slotCount;
  readonly #tallies = new SafeMap<number, SiteTally>();
  #scanning: { slot: Slot<object, Tracked>; scan: ContentsScan } | undefined = undefined;
  #unpublished: IterableIterator<SiteTally> | undefined = undefined;
  readonly #results = new SafeMap<number, Published>();

  /** Answers true once it is done and published. */
  advance(): boolean {
    while (this.#scanning || this.#left > 0) {
      if (this.#scanning) this.#scan(this.#scanning.slot, this.#scanning.scan);
      else this.#countNext();
      if (isSliceOver()) return false;
    }
    this.#unpublished ??= this.#tallies.values();
    for (const tally of this.#unpublished) {
      this.#publish(tally);
      if (isSliceOver()) return false;
    }
    published = this.#results;
    completed++;
    return true;
  }

  #countNext(): void {
    const step = this.#slots.next();
    this.#left = step.done ? 0 : this.#left - 1;
    const collection = step.done ? undefined : registry.keyOf(step.value);
    if (!collection) return;
    const tracked: Tracked = step.value.value;
    const { kind } = tracked.site;
    tracked.size = readers[kind].size(collection);
    noteSize(tracked, tracked.size, false);
    if (tracked.size === 0 || isWeakKind(kind)) tracked.scan = undefined;
    else if (needsScan(tracked)) {
      this.#scanning = { slot: step.value, scan: new ContentsScan(tracked) };
      return;
    }
    this.#tally(tracked);
  }

  #scan(slot: Slot<object, Tracked>, scan: ContentsScan): void {
    const collection = registry.keyOf(slot);
    if (collection && !scan.advance(collection)) return;
    this.#scanning = undefined;
    if (collection) this.#tally(slot.value);
  }

  #tally(tracked: Tracked): void {
    const tally = this.#tallies.get(tracked.site.id) ?? new SiteTally(tracked.site, tracked);
    this.#tallies.set(tracked.site.id, tally);
    tally.add(tracked);
  }

  #publish(tally: SiteTally): void {
    const summary = tally.summary();
    const previous = published.get(summary.id);
    const changedIn = previous && isSameData(previous.summary, summary) ? previous.changedIn : completed + 1;
    this.#results.set(summary.id, { summary, changedIn, instances: tally.instances });
  }
}

let running: Census | undefined;

function changedAfter(since: number): List<SiteSummary> {
  const changed = new List<SiteSummary>();
  published.forEach(({ summary, changedIn }) => {
    if (changedIn > since) changed.push(summary);
  });
  return changed;
}

export function takeCensus({ since, restart }: ParamsOf<"census">): ReplyOf<"census"> {
  // With two clients, the other one may have finished this census already.
  if (restart) running = new Census();
  if (running && !running.advance()) return null;
  running = undefined;
  const alive = new List<number>();
  for (const id of published.keys()) alive.push(id);
  return { census: completed, changed: changedAfter(since).length, alive };
}

export function changedSites({ since, offset }: ParamsOf<"sites">): ReplyOf<"sites"> {
  return changedAfter(since).slice(offset, offset + SITES_PER_REPLY);
}

export function instancePage({ site, offset, limit }: ParamsOf<"instances">): ReplyOf<"instances"> {
  const instances = published.get(site)?.instances ?? new List<Tracked>();
  instances.sort((a, b) => b.size - a.size);
  const rows = instances.slice(offset, offset + min(limit, MAX_PAGE_ROWS)).map(summarizeInstance);
  return { total: instances.length, rows };
}
