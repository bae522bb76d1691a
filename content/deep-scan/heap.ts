import { PROBE_GLOBAL } from "../../core/protocol/wire.ts";
import { getPrototypeOf, hasOwn, NativeWeakRef, root } from "../base/intrinsics.ts";
import { noteProxiesAmong, type Opener, type Work } from "./hidden-slots.ts";
import { Landmarks } from "./landmarks.ts";
import { passesLimit } from "./limits.ts";
import { behindProxies, derefAll, List, listOf, probe, SafeSet, SafeWeakMap } from "./probe-toolkit.ts";
import { forEachReference } from "./references.ts";
import { isWeak, type Kind, kindOf, sizeOf } from "./reflection.ts";

/** Is shown each object of the heap. `before` is its size at the baseline, if it was there. */
export interface HeapVisitor {
  object(value: object, kind: Kind, size: number, before: number | undefined, listed: boolean): void;
  /** A reference from or to an object that is new since the last survey. */
  freshReference(from: object, to: object): void;
}

const MOST_DISCOVERY_ROUNDS = 12;

/** The debugger also lists the inner global object, which scripts only ever see through `window`. */
function isInnerGlobal(value: object): boolean {
  return value !== root && getPrototypeOf(value) === getPrototypeOf(root) && hasOwn(value, PROBE_GLOBAL);
}

/**
 * For an object that the debugger did not list although it could have. The engine's own functions, which it does
 * list, refer to half-made templates of DOM objects, and listing the keys of one crashes the page.
 */
function wasWithheld(value: object): boolean {
  for (let each = getPrototypeOf(value); each && !probe.isProxy(each); each = getPrototypeOf(each)) {
    if (each === Object.prototype) return true;
  }
  return false;
}

/** Knows, weakly, every object of the page and the cycle in which it first appeared. */
export class Heap {
  /** The size of an object that was there at the baseline; for a later one, minus the cycle that first saw it. */
  readonly #seen = new SafeWeakMap<object, number>();
  /** What the debugger does not list: objects without a prototype, and those of other frames. */
  #unlisted = new List<WeakRef<object>>();
  readonly landmarks = new Landmarks();

  isOld(value: object): boolean {
    return (this.#seen.get(value) ?? -1) >= 0;
  }

  /** The first surveyed cycle that an object was alive after; 0 for an old one. */
  cycleOf(value: object): number | undefined {
    const mark = this.#seen.get(value);
    return mark === undefined || mark < 0 ? mark && -mark : 0;
  }

  /** Those of `values` that may be Proxies unknown to the probe are checked, so that all are safe to look at. */
  *vet(values: List<object>): Work {
    yield* noteProxiesAmong(values.filter((value) => !this.#seen.has(value) && !probe.isProxy(value)));
  }

  /** Lists the whole heap, which collects garbage first. Cycle 0 is the baseline. */
  *survey(cycle: number, opener: Opener, visitor: HeapVisitor): Work {
    const listed = (yield { need: "heap" })[0] as object[];
    const weak = new List<object>();
    const note = (value: object, isListed: boolean): void => {
      const kind = kindOf(value);
      if (kind === "Object" && isInnerGlobal(value)) return;
      if (isWeak(kind) && !passesLimit("weakCollections", weak.length + 1)) weak.push(value);
      this.#note(value, kind, sizeOf(value, kind), cycle, isListed, visitor);
    };
    const unlisted = derefAll(this.#unlisted);
    for (let index = 0; index < listed.length; index++) note(listed[index] as object, true);
    for (const value of unlisted) note(value, false);

    let unknown = new SafeSet<object>();
    const discover = (to: object): void => {
      const target = behindProxies(to);
      if (target && !this.#seen.has(target)) unknown.add(target);
    };
    const follow = (from: object): void => {
      const mark = this.#seen.get(from);
      if (mark === undefined) return;
      forEachReference(from, kindOf(from), (to) => {
        const toMark = this.#seen.get(to);
        if (toMark === undefined) discover(to);
        else if (cycle > 0 && (mark === -cycle || toMark === -cycle)) visitor.freshReference(from, to);
      });
    };
    for (let index = 0; index < listed.length; index++) follow(listed[index] as object);
    unlisted.forEach(follow);
    if (cycle === 0) {
      discover(root);
      yield* this.landmarks.searchPrivatePlaces(opener, discover);
    }

    for (let round = 0; round < MOST_DISCOVERY_ROUNDS && unknown.size > 0; round++) {
      const found = listOf(unknown);
      unknown = new SafeSet();
      yield* this.vet(found);
      const others = found.filter((value) => !probe.isProxy(value) && !probe.owns(value));
      // Telling an object's kind looks at its prototype, which could be a Proxy as well.
      yield* this.vet(listOf(new SafeSet(others.map((value) => getPrototypeOf(value) ?? Object.prototype))));
      const plain = others.filter((value) => value === root || !wasWithheld(value));
      for (const value of plain) note(value, false);
      plain.forEach(follow);
      for (const value of plain) unlisted.push(value);
    }
    this.#unlisted = unlisted.map((value) => new NativeWeakRef(value));

    if (cycle <= 1) yield* this.#sizeWeakCollections(weak, cycle, opener, visitor);
  }

  #note(value: object, kind: Kind, size: number, cycle: number, listed: boolean, visitor: HeapVisitor): void {
    const mark = cycle === 0 ? undefined : this.#seen.get(value);
    if (mark === undefined) this.#seen.set(value, cycle === 0 ? size : -cycle);
    if (cycle === 0 && listed) this.landmarks.consider(value, kind, size);
    visitor.object(value, kind, size, mark !== undefined && mark >= 0 ? mark : undefined, listed);
  }

  *#sizeWeakCollections(weak: List<object>, cycle: number, opener: Opener, visitor: HeapVisitor): Work {
    const old = weak.filter((value) => this.isOld(value));
    yield* opener.open(old);
    for (const value of old) {
      const size = opener.internalsOf(value)?.entries.length ?? 0;
      if (cycle === 0) this.#seen.set(value, size);
      else visitor.object(value, kindOf(value), size, this.#seen.get(value), false);
    }
  }
}
