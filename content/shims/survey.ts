import type { ShimUse } from "../../core/protocol/shims.ts";
import { MAX_PAGE_ROWS } from "../../core/protocol/wire.ts";
import { List, SafeMap } from "../base/containers.ts";
import { gcEpoch } from "../base/gc-epoch.ts";
import { type AnyFunction, getPrototypeOf, uncurry } from "../base/intrinsics.ts";
import { isSliceOver, startSlice } from "../base/slices.ts";
import { referent } from "../base/weak-refs.ts";
import { textOf } from "../values/preview.ts";
import { readCache } from "./central-caches.ts";
import { judge } from "./faults.ts";
import { readArrays } from "./key-arrays.ts";
import { closeStore, dropEntry, type Entry, load, type ShimRecord, type Store, stores } from "./records.ts";

/* One pass over every entry of every shim, in slices. Between them it holds no page object. */

interface Tally {
  use: ShimUse;
  /** Only entries at fault count for its samples and stack, once there is one. */
  atFault: boolean;
  /** The lead of `use.addStack` in a majority vote. */
  lead: number;
}
export type Tallies = SafeMap<ShimRecord, SafeMap<number | null, Tally>>;

const SAMPLES = 3;
const resume = uncurry((getPrototypeOf(pass.prototype) as { next: AnyFunction }).next);

let running: Generator<undefined, Tallies> | undefined;
let readings = 0;
let passedIn = -1;

function tallyFor(tallies: Tallies, { shim, tracked }: Store): Tally {
  const bySite = tallies.get(shim) ?? new SafeMap<number | null, Tally>();
  let site = tracked?.site.id ?? null;
  if (bySite.size >= MAX_PAGE_ROWS - 1 && !bySite.has(site)) site = null;
  const counts = { instances: 0, keys: 0, detached: 0, orphaned: 0, outliving: 0, piled: 0, unsettled: 0 };
  const tally = bySite.get(site) ?? {
    use: { site, ...counts, addStack: null, samples: new List<string>() },
    atFault: false,
    lead: 0,
  };
  tallies.set(shim, bySite.set(site, tally));
  return tally;
}

function read(store: Store, reading: number): boolean {
  if (store.mark) return readCache(store, store.mark);
  const map = referent(store.owner);
  return !map || !(store.layout || store.array) || readArrays(store, map, reading);
}

/** Answers whether the entry is still there. */
function count(store: Store, id: number | string, entry: Entry, tally: Tally, reading: number): boolean {
  const { use } = tally;
  const isStale = entry.reading !== undefined && entry.reading < reading;
  const verdict = isStale ? "gone" : judge(store, id, entry, use);
  if (verdict === "gone") {
    dropEntry(store, id);
    return false;
  }
  entry.fault = verdict;
  if (verdict && verdict !== "piled") use[verdict]++;
  if (verdict && !tally.atFault) {
    tally.atFault = true;
    use.samples.length = tally.lead = 0;
  }
  if (tally.atFault && !verdict) return true;
  const key = referent(entry.key);
  if (use.samples.length < SAMPLES && (key || entry.label))
    use.samples.push(key ? textOf(key) : `${entry.label}`);
  if (entry.stack !== null) {
    if (tally.lead === 0) use.addStack = entry.stack;
    tally.lead += entry.stack === use.addStack ? 1 : -1;
  }
  return true;
}

/** Answers whether its map or cache is alive. A dead one takes all with it, except values that are on keys. */
function settle(store: Store): boolean {
  const { design, mark } = store.shim.facts;
  if (referent(store.owner)) return true;
  const leavesValues = mark && design !== "central-cache" && store.entries.size > 0;
  if (store.owner && !leavesValues) closeStore(store);
  return false;
}

function* pass(): Generator<undefined, Tallies> {
  const tallies: Tallies = new SafeMap();
  for (const store of stores) {
    const isAlive = settle(store);
    const reading = ++readings;
    while (!read(store, reading)) if (isSliceOver()) yield;
    const tally = tallyFor(tallies, store);
    let keys = 0;
    for (const id of store.entries.keys()) {
      if (count(store, id, store.entries.get(id) as Entry, tally, reading)) keys++;
      if (isSliceOver()) yield;
    }
    tally.use.keys += stores.has(store) ? (store.size ?? keys) : 0;
    if (isAlive || (store.mark && referent(store.owner))) tally.use.instances++;
    if (isAlive && store.shim.facts.mark && store.tracked?.bornEpoch === gcEpoch) tally.use.unsettled++;
    if (isSliceOver()) yield;
  }
  return tallies;
}

/** Goes on with the pass, and answers with its result once it is done. */
export function survey(): Tallies | undefined {
  const current = running ?? pass();
  running = undefined;
  const { done, value } = resume(current);
  if (done) passedIn = gcEpoch;
  else running = current;
  return value;
}

/** With the panel closed nothing drops dead entries, so a full probe spends a slice on it after a collection. */
export function makeRoom(): void {
  if (!load.full || passedIn === gcEpoch) return;
  startSlice();
  if (survey()) load.full = false;
}
