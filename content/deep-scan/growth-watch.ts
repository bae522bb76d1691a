import { deref, getPrototypeOf } from "../base/intrinsics.ts";
import { Families, type Family } from "./families.ts";
import { Heap } from "./heap.ts";
import type { Opener, Work } from "./hidden-slots.ts";
import { asCopy, followCopy, gainOf, type Holder, lastSize, type Newcomer, newHolder } from "./holders.ts";
import { behindProxies, derefAll, List, listOf, listWith, SafeMap, SafeSet, tally } from "./probe-toolkit.ts";
import { forEachReference } from "./references.ts";
import { constructorOf, isWeak, kindOf, sizeOf } from "./reflection.ts";
import { Registrations } from "./registrations.ts";

const MOST_HOLDERS = 5_000;
const MOST_COPIES = 100;

/**
 * Follows what grows with every cycle. Listing the heap is the costly part, so it is listed at the baseline and
 * after the first cycle, and from then on only while something is growing that can be measured no other way.
 */
export class GrowthWatch {
  readonly heap = new Heap();
  readonly families = new Families();
  readonly registrations = new Registrations();
  holders = new List<Holder>();
  /** Growing families that no growing holder accounts for. */
  strays = new List<Family>();
  #cycle = 0;
  #surveyedCycle = 0;

  get cycle(): number {
    return this.#cycle;
  }

  *baseline(opener: Opener): Work {
    yield* this.#survey(opener);
  }

  /** Call it after a full garbage collection. */
  *measure(opener: Opener): Work {
    this.#cycle++;
    const stopped = yield* this.#resizeHolders(opener);
    const copies = this.holders.some(({ ends }) => ends !== null);
    // What a holder seemed to explain may go on growing without it.
    const reopened = this.#surveyedCycle === this.#cycle - 1 && stopped.some(({ explains }) => explains);
    if (this.#cycle > 1 && this.strays.length === 0 && !copies && !reopened) return;

    const newcomers = yield* this.#survey(opener);
    this.holders = this.holders
      .filter((holder) => !holder.ends || followCopy(holder, newcomers))
      .sort((a, b) => gainOf(b) - gainOf(a))
      .slice(0, MOST_HOLDERS);
    const explained = this.#reachFromHolders();
    if (this.#cycle === 1) {
      const unexplained = newcomers
        .filter(({ value }) => !explained.has(value))
        .sort((a, b) => b.size - a.size);
      const found = unexplained.map(asCopy).filter((copy) => copy !== null);
      for (const copy of found.slice(0, MOST_COPIES)) this.holders.push(copy);
    }
    yield* this.#findStrays(newcomers, explained, opener);
    if (this.#cycle > 1 && this.#isLeakingComponents()) {
      const canBeBlamed = ({ linked, members }: Family): unknown =>
        linked || this.registrations.lasting(derefAll(members), this.heap);
      this.strays = this.strays.filter(canBeBlamed);
    }
  }

  /** A leaked component brings dozens of families along, which would only be listed beneath its holder. */
  #isLeakingComponents(): boolean {
    return (
      this.holders.some(({ explains }) => explains) &&
      this.families.growing.some(({ shape }) => shape === "element")
    );
  }

  /** Answers with those that did not grow, which are dropped. */
  *#resizeHolders(opener: Opener): Work<List<Holder>> {
    yield* opener.open(derefAll(this.holders.filter(({ kind }) => isWeak(kind)).map(({ ref }) => ref)));
    const stopped = new List<Holder>();
    this.holders = this.holders.filter((holder) => {
      if (holder.ends) return true;
      const value = deref(holder.ref);
      const size = value ? (opener.internalsOf(value)?.entries.length ?? sizeOf(value, holder.kind)) : 0;
      const grew = size > lastSize(holder);
      if (grew) holder.sizes.push(size);
      else stopped.push(holder);
      return grew;
    });
    return stopped;
  }

  *#survey(opener: Opener): Work<List<Newcomer>> {
    const { heap, families } = this;
    const cycle = this.#cycle;
    const newcomers = new List<Newcomer>();
    this.#surveyedCycle = cycle;
    families.beginSurvey(cycle);
    yield* heap.survey(cycle, opener, {
      object: (value, kind, size, before, listed) => {
        const family = listed ? families.count(value, kind, size) : null;
        if (before === undefined) {
          if (cycle > 0 && heap.cycleOf(value) === cycle) newcomers.push({ value, kind, size, family });
        } else if (cycle === 1 && size > before) this.holders.push(newHolder(value, kind, before, size));
      },
      freshReference(from, to) {
        if (from === to || kindOf(from) !== "Object" || getPrototypeOf(from) !== getPrototypeOf(to)) return;
        const family = families.familyOf(from, "Object");
        if (family && family === families.familyOf(to, kindOf(to))) family.linked = true;
      },
    });
    families.endSurvey();
    return newcomers;
  }

  /** The objects made during the hunt that growing holders keep alive by references that a script can see. */
  #reachFromHolders(): SafeSet<object> {
    const reached = new SafeSet<object>();
    for (const holder of this.holders) {
      const pending = listWith(deref(holder.ref));
      const before = reached.size;
      for (let from = pending.pop(); from; from = pending.pop()) {
        forEachReference(from, kindOf(from), (reference) => {
          const to = behindProxies(reference);
          if (!to || !this.heap.cycleOf(to) || reached.has(to)) return;
          reached.add(to);
          pending.push(to);
        });
      }
      holder.explains = reached.size > before;
    }
    return reached;
  }

  /** Plain data is no stray unless it is linked: whatever else keeps it is a holder or a stray itself. */
  *#findStrays(newcomers: List<Newcomer>, explained: SafeSet<object>, opener: Opener): Work {
    const explainedIn = new SafeMap<Family, number>();
    const examples = new SafeMap<Family, object>();
    for (const { value, family } of newcomers) {
      if (!family?.counts) continue;
      if (explained.has(value)) tally(explainedIn, family);
      else {
        this.families.remember(family, value);
        examples.set(family, value);
      }
    }
    const strays = this.families.growing.filter((family) => {
      const gain = family.count - (family.counts?.at(-2) ?? 0);
      return (family.shape !== "data" || family.linked) && gain > (explainedIn.get(family) ?? 0);
    });
    const makers = new SafeMap<Family, object>();
    for (const family of strays) {
      const example = family.ours === undefined ? examples.get(family) : undefined;
      const maker =
        example && (family.shape === "closure" ? example : constructorOf(getPrototypeOf(example)));
      if (maker) makers.set(family, maker);
    }
    yield* opener.open(listOf(makers.values()));
    makers.forEach((maker, family) => {
      family.ours = opener.internalsOf(maker)?.ours;
    });
    this.strays = strays.filter(({ ours }) => !ours);
  }
}
