import { PROBE_GLOBAL } from "../../core/protocol/wire.ts";
import { enumerableNames, getPrototypeOf, hasOwn, isObject, max, root } from "../base/intrinsics.ts";
import { noteProxiesAmong, type Work } from "./hidden-slots.ts";
import { Marks } from "./marks.ts";
import { behindProxies, derefAll, List, listOf, probe, SafeSet, weakAll } from "./probe-toolkit.ts";
import { forEachValue } from "./references.ts";
import { type Kind, keysOf, kindOf, sizeOf } from "./reflection.ts";
import { bufferOf, shallowSize } from "./shallow-size.ts";

/** An object as a survey finds it. One record serves for all of them, so a visitor must not keep it. */
export interface Sighting {
  value: object;
  kind: Kind;
  size: number;
  /** A plain object's keys, which are slow to list again. */
  keys: ArrayLike<string | symbol> | undefined;
  /** Its size at the baseline; undefined if it was made later. */
  before: number | undefined;
  /** The first surveyed cycle that it was alive after. */
  bornIn: number;
  /** The debugger listed it. The others are only found by chance, so their number says nothing. */
  listed: boolean;
}

export interface HeapVisitor {
  object(sighting: Sighting): void;
  /** Each value of each object that no earlier survey saw. An object among them has been vetted. */
  value(value: unknown, owner: object, key: unknown): void;
  /** Offers further objects, from places that only a debugger sees. */
  searchHiddenPlaces(discover: (found: object) => void): Work;
}

const MOST_DISCOVERY_ROUNDS = 12;

const globalPrototype = getPrototypeOf(root);

/** The debugger also lists the inner global object, which scripts only ever see through `window`. */
function isInnerGlobal(value: object): boolean {
  return value !== root && getPrototypeOf(value) === globalPrototype && hasOwn(value, PROBE_GLOBAL);
}

/**
 * For an object that the debugger did not list although it could have. The engine's own functions, which it does
 * list, refer to half-made templates of DOM objects, and listing the keys of one crashes the page.
 */
function wasWithheld(value: object): boolean {
  if (bufferOf(value)) return false;
  for (let each = getPrototypeOf(value); each && !probe.isProxy(each); each = getPrototypeOf(each)) {
    if (each === Object.prototype) return true;
  }
  return false;
}

/** Knows, weakly, every object of the page and the cycle in which it first appeared. */
export class Heap {
  /** The size of an object that was there at the baseline; for a later one, minus the cycle that first saw it. */
  readonly #marks = new Marks();
  /** What the debugger does not list: buffers, objects without a prototype, and those of other frames. */
  #unlisted = new List<WeakRef<object>>();
  /** How many objects the last survey listed. */
  size = 0;
  /** How fast the listed objects' own sizes grew between the last two surveys, in bytes a cycle. */
  bytesPerCycle = 0;
  #lastSurvey = { cycle: 0, bytes: 0 };

  /** It was there at the baseline. */
  isOld(value: object): boolean {
    return (this.#marks.get(value) ?? -1) >= 0;
  }

  /** The first surveyed cycle that it was alive after; undefined if no survey saw it. */
  bornIn(value: object): number | undefined {
    const mark = this.#marks.get(value);
    return mark === undefined ? undefined : max(0, -mark);
  }

  wasSeen(value: object): boolean {
    return this.#marks.get(value) !== undefined;
  }

  /** Those of `values` that may be Proxies unknown to the probe are checked, so that all are safe to look at. */
  *vet(values: List<object>): Work {
    yield* noteProxiesAmong(values.filter((value) => !this.wasSeen(value) && !probe.isProxy(value)));
  }

  /** Lists the whole heap, which collects garbage first. Cycle 0 is the baseline. */
  *survey(cycle: number, visitor: HeapVisitor): Work {
    const listed = (yield { need: { need: "heap" } })[0] as object[];
    this.size = listed.length;
    this.#marks.expect(listed.length);
    const sighting: Sighting = {
      value: root,
      kind: "Object",
      size: 0,
      keys: undefined,
      before: 0,
      bornIn: 0,
      listed: true,
    };
    let unread = new List<object>();
    let bytes = 0;
    const note = (value: object, isListed: boolean): void => {
      const kind = kindOf(value);
      if (kind === "Object" && isInnerGlobal(value)) return;
      const keys = kind === "Object" ? keysOf(value) : undefined;
      const size = keys ? keys.length : sizeOf(value, kind);
      if (isListed) bytes += shallowSize(kind, size);
      let mark = cycle === 0 ? undefined : this.#marks.get(value);
      if (mark === undefined) {
        mark = cycle === 0 ? size : -cycle;
        this.#marks.add(value, mark);
        // A look at a function's `prototype` makes one, and an existing one is listed anyway.
        if (size > 0 && (kind !== "function" || enumerableNames(value).length > 0)) unread.push(value);
      }
      sighting.value = value;
      sighting.kind = kind;
      sighting.size = size;
      sighting.keys = keys;
      sighting.before = mark >= 0 ? mark : undefined;
      sighting.bornIn = mark >= 0 ? 0 : -mark;
      sighting.listed = isListed;
      visitor.object(sighting);
    };
    const unlisted = derefAll(this.#unlisted);
    for (let index = 0; index < listed.length; index++) note(listed[index] as object, true);
    for (const value of unlisted) note(value, false);
    if (cycle > 0) this.bytesPerCycle = (bytes - this.#lastSurvey.bytes) / (cycle - this.#lastSurvey.cycle);
    this.#lastSurvey = { cycle, bytes };

    const unknown = new SafeSet<object>();
    const discover = (to: object): void => {
      const target = behindProxies(to);
      if (target && !this.wasSeen(target)) unknown.add(target);
    };
    if (cycle === 0) discover(root);
    yield* visitor.searchHiddenPlaces(discover);
    for (let round = 0; round < MOST_DISCOVERY_ROUNDS && unread.length + unknown.size > 0; round++) {
      let owner: object = root;
      const unvetted = new List<{ value: object; owner: object; key: unknown }>();
      const read = (value: unknown, key: unknown): void => {
        if (!isObject(value) || this.wasSeen(value)) visitor.value(value, owner, key);
        else {
          discover(value);
          unvetted.push({ value, owner, key });
        }
      };
      for (let index = 0; index < unread.length; index++) {
        owner = unread[index] as object;
        forEachValue(owner, kindOf(owner), read);
      }
      unread = new List();
      for (const value of yield* this.#safeAmong(listOf(unknown))) {
        note(value, false);
        unlisted.push(value);
      }
      unknown.clear();
      for (const each of unvetted) visitor.value(each.value, each.owner, each.key);
    }
    this.#unlisted = weakAll(unlisted);
  }

  *#safeAmong(found: List<object>): Work<List<object>> {
    yield* this.vet(found);
    const others = found.filter((value) => !probe.isProxy(value) && !probe.owns(value));
    // Telling an object's kind looks at its prototype, which could be a Proxy as well.
    yield* this.vet(listOf(new SafeSet(others.map((value) => getPrototypeOf(value) ?? Object.prototype))));
    return others.filter((value) => value === root || !wasWithheld(value));
  }
}
