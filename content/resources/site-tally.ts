import type { ResourceKind, ResourceSite } from "../../core/protocol/resources.ts";
import { MAX_TEXT_CHARACTERS } from "../../core/protocol/wire.ts";
import { allowance } from "../base/budget.ts";
import { List, SafeMap } from "../base/containers.ts";
import { gcEpoch } from "../base/gc-epoch.ts";
import { bare, max, now, quietly, root, round, sliceText } from "../base/intrinsics.ts";
import { internStack } from "../base/stacks.ts";
import { referent } from "../base/weak-refs.ts";
import { OCCASION_MS } from "../collections/growth.ts";
import { brandOf } from "../values/brands.ts";
import { identify } from "../values/handles.ts";
import { clip, textOf } from "../values/preview.ts";
import { functionName, sourceOf } from "../values/reflection.ts";
import { ownKey } from "./closables.ts";
import { callbackOf, subjectOf } from "./contents.ts";
import { type Acquisition, ledger } from "./ledger.ts";
import type { Listener } from "./listeners.ts";
import { isLoop } from "./loops.ts";
import { isTimer, type Site } from "./sites.ts";
import type { Timer } from "./timers.ts";

/** The acquisitions on one target. */
interface Pile {
  count: number;
  acquisitions: List<Acquisition>;
}

/** Outside the page's heap, for one that does nothing: the growth of Chromium's renderer process, rounded down. */
const LEAST_BYTES: Partial<Record<ResourceKind, number>> = bare({
  worker: 2_000_000,
  "audio-context": 300_000,
  frame: 300_000,
});
const VOTERS = 5;
const RECENT_EPOCHS = 5;
/** One piece of code may serve both a tidy caller and a leak, so a fall excuses only so many times its height. */
const REGROWTH = 4;
/** While the user browses, the stacks of what came on fewer occasions are not worth their room in the table. */
const FEWEST_OCCASIONS = 3;

/** The oldest may be start-up's, and the newest those of the view that is showing, which will release them. */
function lasting(acquisitions: List<Acquisition>): List<Acquisition> {
  const epochs = acquisitions
    .map(({ epoch }) => epoch)
    .filter((epoch, index, all) => epoch !== all[index - 1])
    .slice(-RECENT_EPOCHS);
  const middle = epochs[epochs.length >> 1] as number;
  return acquisitions.filter(({ epoch }) => epoch <= middle);
}

/** The newer ones have a hunt's deep stacks. One of them may be a passer-by, so they vote. */
function typical(acquisitions: List<Acquisition>): Acquisition | undefined {
  const voters = lasting(acquisitions.filter(({ stack }) => stack !== "")).slice(-VOTERS);
  const votesFor = ({ stack }: Acquisition): number => voters.filter((each) => each.stack === stack).length;
  return voters.reduce<Acquisition | undefined>(
    (best, each) => (best && votesFor(each) < votesFor(best) ? best : each),
    undefined,
  );
}

/** How many were acquired on each occasion. A quick hunt's cycles are told apart by their garbage collections. */
function byOccasion(acquisitions: List<Acquisition>): List<number> {
  const counts = new List<number>();
  let first: Acquisition | undefined;
  for (const each of acquisitions) {
    const goesOn = first && each.at - first.at < OCCASION_MS && each.epoch === first.epoch;
    counts.push(goesOn ? (counts.pop() as number) + 1 : 1);
    if (!goesOn) first = each;
  }
  return counts;
}

/** How a person would recognise it; nothing for what its site's target says in full. */
function sampleOf(acquisition: Acquisition): string {
  const subject = subjectOf(acquisition);
  const own = quietly(() => acquisition.resource.sample?.(subject as never));
  return clip(own ?? (brandOf(subject) === "node" && subject !== root.document ? textOf(subject) : ""));
}

function isUncertain(acquisition: Acquisition): boolean {
  const { once, signal } = acquisition as Listener;
  const { kind } = acquisition.resource;
  return (
    !!once || (!!signal && !referent(signal)) || kind === "webgl-context" || kind === "performance-entry"
  );
}

/** Adds up one site's held acquisitions during a census. */
export class SiteTally {
  readonly site: Site;
  live = 0;
  #nodes = 0;
  #bytes = 0;
  #lastDue = 0;
  #isOnResources = true;
  readonly #all = new List<Acquisition>();
  readonly #piles = new SafeMap<number, Pile>();
  #largest: Pile = { count: -1, acquisitions: this.#all };

  constructor(site: Site) {
    this.site = site;
  }

  /** The listeners that each worker or socket is given as it starts are a part of that resource. */
  get isPartOfAnother(): boolean {
    const { count, acquisitions } = this.#largest;
    const epochs = (acquisitions.at(-1)?.epoch ?? 0) - (acquisitions[0]?.epoch ?? 0);
    return this.#isOnResources && (count === 1 || (this.#piles.size > 1 && epochs <= 1));
  }

  add(acquisition: Acquisition): void {
    const { resource } = acquisition;
    const target = referent(acquisition.target);
    const amounts = quietly(() => resource.measure?.(acquisition as never, target as never));
    const count = amounts?.count ?? 1;
    this.live += count;
    this.#nodes += amounts?.nodes ?? 0;
    this.#bytes += amounts?.bytes ?? LEAST_BYTES[resource.kind] ?? 0;
    const isOnResource = resource.kind === "listener" && !!target && ledger.has(ownKey(target));
    this.#isOnResources &&= isOnResource;
    this.#lastDue = max(this.#lastDue, (acquisition as Partial<Timer>).due ?? Infinity);
    this.#all.push(acquisition);
    const place = (this.site.followsTarget || isOnResource) && target ? identify(target) : 0;
    const pile = this.#piles.get(place) ?? { count: 0, acquisitions: new List() };
    this.#piles.set(place, pile);
    pile.count += count;
    pile.acquisitions.push(acquisition);
    if (pile.count > this.#largest.count) this.#largest = pile;
  }

  summary(): ResourceSite {
    const { site, live } = this;
    const { count: piled, acquisitions: pile } = this.#largest;
    pile.sort((a, b) => a.at - b.at);
    // Where no target has a pile, the newest of all speak for the site.
    const speakers = piled > 1 ? pile : this.#all;
    const example = typical(speakers) ?? (speakers.at(-1) as Acquisition);
    const batches = byOccasion(pile);
    const occasions = batches.length;
    const miss = (speakers as List<Listener>).findLast((each) => each.miss !== undefined)?.miss;
    const { kind } = example.resource;
    // A hunt asks whether a lone timeout is the debounce of what grows.
    const isWorthStacks = allowance > 1 ? live > 1 || kind === "timeout" : occasions >= FEWEST_OCCASIONS;
    const callback = callbackOf(example);
    return {
      id: site.id,
      kind,
      detail: clip(example.detail),
      target: site.target,
      callback: clip(functionName(callback)),
      callbackSource: isWorthStacks ? sliceText(sourceOf(callback), 0, MAX_TEXT_CHARACTERS) : "",
      samples: (isWorthStacks ? lasting(speakers).slice(-3) : new List<Acquisition>())
        .map(sampleOf)
        .filter((sample) => sample !== ""),
      delay: isTimer(example) ? round((example as Timer).delay) : 0,
      stack: isWorthStacks ? internStack(example.stack) : null,
      owner: example.owner ?? speakers.findLast(({ owner }) => owner !== null)?.owner ?? null,
      live,
      piled,
      settled: pile.filter(({ epoch }) => epoch < gcEpoch).length,
      occasions,
      growingFor: round((pile.at(-1)?.at ?? 0) - (pile[0]?.at ?? 0)),
      age: round(now() - (pile[0]?.at ?? 0)),
      idle: round(max(0, now() - this.#lastDue)),
      atOnce: batches.reduce((most, count) => max(most, count), 0),
      hasFallen: live <= site.fellFrom * REGROWTH,
      nodes: this.#nodes,
      bytes: this.#bytes,
      isLoop:
        isTimer(example) && kind !== "interval" && (isLoop(example as Timer) || isLoop(pile[0] as Timer)),
      isUncertain: isUncertain(example),
      once: !!(example as Listener).once,
      nearMiss: miss ? { reason: miss.reason, stack: isWorthStacks ? internStack(miss.stack) : null } : null,
    };
  }
}
