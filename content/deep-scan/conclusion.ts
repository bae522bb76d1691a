import type {
  CodeSample,
  ConcludeTask,
  Conclusion,
  DeepGrowth,
  HolderCode,
} from "../../core/hunt/deep-protocol.ts";
import { MOST_PLACED_FUNCTIONS } from "../../core/hunt/limits.ts";
import { ceil, indexInText, isObject, max, root } from "../base/intrinsics.ts";
import type { HeldResource } from "../resources/held-resources.ts";
import type { Link } from "../retainers/retained.ts";
import { describeRetention } from "../retainers/retention.ts";
import { passingAnimationsMs } from "./animations.ts";
import { type AddingFunction, findFunction } from "./code/adding-functions.ts";
import { type Assignment, findAssignment } from "./code/assignments.ts";
import { type CodeContext, readHolderCode, type TimerCallback } from "./code/holder-code.ts";
import type { Scan } from "./growth/detector.ts";
import { growthOfResource } from "./growth/resources.ts";
import type { GrowthWatch } from "./growth-watch.ts";
import type { Opener, Work } from "./hidden-slots.ts";
import { limitsPassed } from "./limits.ts";
import { PathFinder, type Search } from "./paths.ts";
import { List, listFrom, listOf, listWith, probe, readerTools, SafeMap, SafeSet } from "./probe-toolkit.ts";
import { isCollection, kindOf, sourceOf } from "./reflection.ts";
import { summarizeRetained } from "./retained-size.ts";
import { type Examined, holdersAmong, retains, type Selected, Selection } from "./selection.ts";

const MOST_TIMERS = 10;
const MOST_OWNERS = 6;

function trackedId({ holder }: Examined): number | null {
  return (isObject(holder) && isCollection(kindOf(holder)) ? probe.idOf(holder) : undefined) ?? null;
}

/** The newest callback of each timer site. One of them may be what empties a holder. */
function timersAmong(held: List<HeldResource>): List<TimerCallback> {
  const bySite = new SafeMap<number, TimerCallback>();
  for (const { kind, row, callback } of held) {
    if (
      (kind === "timeout" || kind === "interval") &&
      typeof callback === "function" &&
      !probe.isProxy(callback)
    )
      bySite.set(row, { callback, site: row });
  }
  return listOf(bySite.values()).slice(-MOST_TIMERS);
}

/** One for each cycle. A framework also keeps the copy before the last, which lags behind. */
function fewestShared(one: Examined, other: Examined, cycles: number): number {
  return one.replaced && other.replaced ? ceil(cycles / 2) : cycles;
}

/** Explains what grew: what it retains, how it is reached, which code fills it, and which growths belong together. */
class Explanation {
  readonly #all: List<Examined>;
  readonly #scan: Scan;
  readonly #finder: PathFinder;
  readonly #placed = new List<object>();
  readonly #claimed = new SafeSet<object>();
  readonly #adders = new SafeMap<Examined, List<AddingFunction>>();

  constructor(all: List<Examined>, scan: Scan) {
    this.#all = all;
    this.#scan = scan;
    this.#finder = new PathFinder(scan, holdersAmong(all));
  }

  *conclude(timers: List<TimerCallback>): Work<Omit<Conclusion, "mayHideLeak" | "dataPilesUp">> {
    const { opener } = this.#scan;
    yield* this.#findAdders();
    const searches = this.#all
      .map((each) => this.#searchFor(each))
      .filter((search) => search !== null) as List<Search>;
    const adders = this.#all
      .filter(({ shape }) => shape !== "resource")
      .flatMap(
        (each) => this.#adders.get(each)?.flatMap(({ closures }) => closures) ?? new List<object>(),
      ) as List<object>;
    if (searches.length > 0) yield* this.#finder.find(searches, adders);

    const positions = new SafeMap<unknown, number>();
    this.#all.forEach(({ holder, isRoot, standIns }, index) => {
      if (holder !== null && isRoot) positions.set(holder, index);
      if (isRoot) standIns?.forEach((value) => void positions.set(value, index));
    });
    const context: CodeContext = {
      scan: this.#scan,
      growths: positions,
      timers,
      ticketOf: (fn) => this.#ticketOf(fn),
    };
    const growths = new List<DeepGrowth>();
    for (const each of this.#all) {
      const assignment = yield* this.#assignmentOf(each);
      const code = yield* this.#codeOf(each, assignment, context);
      growths.push(this.#describe(each, assignment, code));
    }
    const placed = this.#placed.slice(0, MOST_PLACED_FUNCTIONS);
    yield* opener.open(placed);
    return {
      growths,
      objectBytesPerCycle: max(0, this.#scan.heap.bytesPerCycle),
      animatesForMs: passingAnimationsMs(),
      locations: placed.map((fn) => opener.internalsOf(fn)?.location ?? null),
      limitsPassed,
    };
  }

  *#findAdders(): Work {
    const asked = this.#all.filter(
      (each) => each.culprit || trackedId(each) !== null || (each.isRoot && each.resource !== undefined),
    );
    const adders = asked.map((each) => ({
      stack: each.culprit?.stack ?? "",
      addStack: each.addStack ?? null,
      instance: trackedId(each),
      resource: each.resource ?? null,
    }));
    const samples = (yield { need: { need: "code", adders } })[0] as CodeSample[][];
    asked.forEach((each, index) => {
      const found = listFrom(samples[index] as CodeSample[]).map((sample) =>
        findFunction(sample, this.#scan.roots),
      );
      this.#adders.set(each, listOf(found.filter((adding) => adding !== undefined)));
    });
  }

  /** The newest member of a group may be in use, which says nothing of what keeps the others, unless they are a chain. */
  #searchFor(growth: Examined): Search | null {
    const { holder, link, isRoot, chained, gained, witnesses, shape } = growth;
    if (link) return link.from && { objects: listWith(link.from), needed: true };
    if (shape === "resource") return null;
    if (!isRoot && !chained && this.#all.some((other) => !retains(growth, other) && retains(other, growth)))
      return null;
    if (isObject(holder)) return { objects: listWith(holder), needed: isRoot };
    return { objects: chained ? gained : (witnesses ?? gained), needed: false };
  }

  /** Where a path leads: to the holder, or to the first member of a group on the way to one that was reached. */
  #pathEnd({ holder, gained, witnesses, chained, isMember }: Examined): object | null {
    const { links } = this.#finder;
    if (!isMember) return isObject(holder) ? holder : null;
    let end = (chained ? gained : (witnesses ?? gained)).find((value) => links.has(value)) ?? null;
    for (let from = end && links.get(end)?.from; from; from = links.get(from)?.from) {
      if (!probe.isProxy(from) && isMember(from)) end = from;
    }
    return end;
  }

  #lastLink(growth: Examined): Link | undefined {
    const end = this.#pathEnd(growth);
    return growth.link ?? (end ? this.#finder.links.get(end) : undefined);
  }

  /** The links to it, the last first. */
  #linksTo(growth: Examined): List<Link> {
    const links = new List<Link>();
    for (
      let link = this.#lastLink(growth);
      link && links.length < MOST_OWNERS;
      link = link.from ? this.#finder.links.get(link.from) : undefined
    )
      links.push(link);
    return links;
  }

  /**
   * What replaces a value, or puts a node at the head of a chain, assigns the nearest lasting slot on its path.
   * What fills an array that has all its slots assigns an element of that.
   */
  *#assignmentOf(growth: Examined): Work<Assignment | undefined> {
    const { culprit, capacity, replaced, chained, pilesUp } = growth;
    if (culprit || !(capacity || replaced || chained || pilesUp)) return undefined;
    const links = this.#linksTo(growth);
    const link = links.find(({ from }) => !from || this.#scan.heap.isOld(from)) ?? links[0];
    return link && (yield* findAssignment(link, capacity ? "element" : "slot", this.#scan));
  }

  *#codeOf(
    growth: Examined,
    assignment: Assignment | undefined,
    context: CodeContext,
  ): Work<HolderCode | null> {
    const { holder, isRoot, chained, shape, gained } = growth;
    if (shape === "promise" || !(isRoot || chained)) return null;
    const adders = this.#adders.get(growth) ?? new List<AddingFunction>();
    if (assignment)
      adders.push({
        closures: listWith(assignment.fn),
        at: indexInText(sourceOf(assignment.fn), assignment.text),
      });
    yield* this.#scan.opener.open(adders.flatMap(({ closures }) => closures));
    const owners = this.#linksTo(growth)
      .map(({ from }) => from)
      .filter((from) => from !== null) as List<object>;
    if (isObject(holder)) owners.unshift(holder);
    // The newest may be in use. An even step back lands on a value again, where a Map's keys are objects too.
    const entry = gained.at(-1 - 2 * ceil(gained.length / 4)) ?? gained[0];
    return yield* readHolderCode(adders, owners, entry, context);
  }

  #ticketOf(fn: object): number {
    const known = this.#placed.indexOf(fn);
    return known < 0 ? this.#placed.push(fn) - 1 : known;
  }

  /** The object or closure that a holder is part of. The global object and top-level scopes are everyone's. */
  #parentOf(growth: Examined): unknown {
    const link = growth.holder === null ? undefined : this.#lastLink(growth);
    if (link?.from !== null) return link?.from === root ? undefined : link?.from;
    return link.scope && !this.#scan.opener.isShared(link.scope) ? link.scope : undefined;
  }

  #indexesOf(growth: Examined, test: (other: Examined) => boolean): number[] {
    return this.#all
      .map((other, index) => (other !== growth && test(other) ? index : -1))
      .filter((index) => index >= 0);
  }

  #describe(growth: Examined, assignment: Assignment | undefined, code: HolderCode | null): DeepGrowth {
    const { shape, series, holder, link, gained, retained, culprit, replaced = false } = growth;
    const { opener, cycle } = this.#scan;
    const parent = this.#parentOf(growth);
    const end = link ? null : this.#pathEnd(growth);
    return {
      shape,
      series,
      replaced,
      pilesUp: growth.pilesUp ?? false,
      chained: growth.chained,
      rooted: this.#lastLink(growth) !== undefined,
      label: growth.label ?? "",
      stack: culprit?.stack ?? "",
      owner: culprit?.owner ?? null,
      addStack: growth.addStack ?? null,
      assignment: assignment ? { ticket: this.#ticketOf(assignment.fn), text: assignment.text } : null,
      capacity: growth.capacity ?? null,
      samples: growth.samples,
      handle:
        isObject(holder) && !replaced && shape !== "promise" && shape !== "wasm"
          ? probe.handle(holder)
          : null,
      instance: trackedId(growth),
      resource: growth.resource ?? null,
      retained: summarizeRetained(growth, retained, this.#claimed),
      retention: describeRetention(
        { holder: end, link, gained, reach: retained.depths, isStackDoubtful: growth.isStackDoubtful },
        {
          linkTo: (value) => this.#finder.links.get(value),
          internalsOf: (value) => opener.internalsOf(value),
          placeOf: (fn) => this.#ticketOf(fn),
        },
      ),
      code,
      retainedBy: this.#indexesOf(growth, (other) => retains(other, growth)),
      sharesWith: this.#indexesOf(growth, (other) =>
        retained.shares(other.retained, fewestShared(growth, other, cycle)),
      ),
      siblings: this.#indexesOf(growth, (other) => parent !== undefined && parent === this.#parentOf(other)),
    };
  }
}

export function* conclude({ resources }: ConcludeTask, watch: GrowthWatch, opener: Opener): Work<Conclusion> {
  const scan = watch.scanWith(opener);
  const held = readerTools.heldResources?.() ?? new List<HeldResource>();
  function* examine(): Work<Selected> {
    const growths = yield* watch.growths(scan);
    for (const resource of listFrom(resources)) growths.push(growthOfResource(resource, held, scan));
    return yield* new Selection(growths, scan).examine(watch.searchesWidely);
  }
  let { examined, piles } = yield* examine();
  // A group is only reported on a fresh count. Plain data is worth one where the verdict would be clean.
  const needsCount = examined.length > 0 ? examined.some(({ isMember }) => isMember) : piles.length > 0;
  if (needsCount && (yield* watch.surveyIfStale(scan))) ({ examined, piles } = yield* examine());
  const explained = yield* new Explanation(examined, scan).conclude(timersAmong(held));
  watch.piles.note(watch.isSurveyFresh ? piles : new List());
  return { ...explained, mayHideLeak: watch.mayHideLeak(scan), dataPilesUp: !watch.piles.isEmpty };
}
