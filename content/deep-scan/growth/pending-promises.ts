import { type Trend, trendOf } from "../../../core/hunt/series.ts";
import {
  type AnyFunction,
  apply,
  define,
  deref,
  getPrototypeOf,
  isObject,
  quietly,
  setPrototypeOf,
} from "../../base/intrinsics.ts";
import { matches } from "../../base/patterns.ts";
import type { Sighting } from "../heap.ts";
import type { Work } from "../hidden-slots.ts";
import { derefAll, List, listWith, SafeWeakMap, textOf, unlisted, weakRef } from "../probe-toolkit.ts";
import { isPromise, nameOf, promisePrototype } from "../reflection.ts";
import { WEIGHT_OF_HIDDEN_STATE } from "../retained-set.ts";
import { type Culprit, catchCulprit } from "../traps/culprit.ts";
import { type Detector, type Growth, Recording, type Scan } from "./detector.ts";

interface Watched {
  readonly ref: WeakRef<object>;
  readonly series: Recording;
  thens: number;
  awaits: number;
  /** The last look-up of `constructor` that was given a stack came from an `await`. */
  isAwaited: boolean;
  stacksLeft: number;
  readonly callbacks: List<WeakRef<object>>;
  culprit?: Culprit;
}

const MOST_PROMISES = 500_000;
const MOST_WATCHED = 500;
const MOST_CALLBACKS = 300;
const STACKS_IN_A_CYCLE = 10;
/** A reaction, with the promise that `then` answers with. */
const REACTION_BYTES = 48;

const CALLED_BY_BUILT_IN = /^.*\(<anonymous>\)/;

const { create } = Object;
const { get } = Reflect;

/** A property that is read through a function, and assigned as inherited data would be. */
function defineObserved(owner: object, key: string, read: (this: object) => unknown): void {
  define(owner, key, {
    get: read,
    set(this: object, value: unknown): void {
      define(this, key, { value, writable: true, enumerable: true, configurable: true });
    },
  });
}

/**
 * Callbacks and `await`s that pile up on a promise that never settles. Nothing shows a promise's reactions, so each
 * promise of the baseline is given a prototype that counts them: `await` looks up `constructor`, as `then` does.
 */
export class PendingPromises implements Detector {
  readonly #counted = new List<WeakRef<object>>();
  /** Those of them that have been waited on, and are still pending. */
  #promises = new List<Watched>();
  readonly #measuredCycles = listWith(0);
  readonly #byPromise = new SafeWeakMap<object, Watched>();
  readonly #counter: object = create(promisePrototype);
  #isInThen = false;

  constructor() {
    const detector = this;
    function then(this: object, ...callbacks: unknown[]): unknown {
      quietly(() => detector.#noteThen(this, callbacks, then));
      detector.#isInThen = true;
      try {
        return apply(get(promisePrototype, "then", this) as AnyFunction, this, callbacks);
      } finally {
        detector.#isInThen = false;
      }
    }
    function readConstructor(this: object): unknown {
      if (!detector.#isInThen) quietly(() => detector.#noteLookup(this, readConstructor));
      return get(promisePrototype, "constructor", this);
    }
    defineObserved(this.#counter, "then", () => then);
    defineObserved(this.#counter, "constructor", readConstructor);
  }

  seeObject({ value }: Sighting, { cycle }: Scan): void {
    if (cycle > 0 || !isPromise(value) || this.#counted.length >= MOST_PROMISES) return;
    this.#counted.push(weakRef(value));
  }

  endSurvey({ cycle }: Scan): undefined {
    if (cycle === 0) for (const promise of derefAll(this.#counted)) setPrototypeOf(promise, this.#counter);
  }

  *measure({ cycle, opener }: Scan): Work {
    yield* opener.open(derefAll(this.#promises.map(({ ref }) => ref)));
    this.#promises = this.#promises.filter((watched) => {
      const promise = deref(watched.ref);
      if (promise && opener.internalsOf(promise)?.primitives.get("[[PromiseState]]") === "pending") {
        watched.stacksLeft = STACKS_IN_A_CYCLE;
        return watched.series.record(cycle, watched.thens + watched.awaits);
      }
      if (promise) this.#restore(promise);
      return false;
    });
    this.#measuredCycles.push(cycle);
  }

  trends(): List<Trend> {
    return this.#promises.map(({ series }) => trendOf(series));
  }

  growths(): List<Growth> {
    const growths = new List<Growth>();
    for (const { ref, series, thens, awaits, callbacks, culprit } of this.#promises) {
      const holder = trendOf(series) === "growing" && deref(ref);
      if (!holder) continue;
      const gained = derefAll(callbacks);
      const label = gained[0] ? nameOf(gained[0]) : "";
      const ownBytes = (thens + awaits) * REACTION_BYTES;
      const unseen = awaits * WEIGHT_OF_HIDDEN_STATE + +(callbacks.length >= MOST_CALLBACKS);
      const samples = gained.slice(-1).map((callback) => textOf(callback));
      growths.push({
        shape: "promise",
        series,
        holder,
        gained,
        ownBytes,
        unseen,
        label,
        culprit,
        samples,
        isRoot: true,
      });
    }
    return growths;
  }

  release(): void {
    for (const promise of derefAll(this.#counted)) this.#restore(promise);
  }

  #restore(promise: object): void {
    if (getPrototypeOf(promise) === this.#counter) setPrototypeOf(promise, promisePrototype);
  }

  #watch(promise: object): Watched | undefined {
    let watched = this.#byPromise.get(promise);
    if (watched || this.#promises.length >= MOST_WATCHED) return watched;
    const series = Recording.flat(this.#measuredCycles, 0);
    watched = unlisted({
      ref: weakRef(promise),
      series,
      thens: 0,
      awaits: 0,
      isAwaited: false,
      stacksLeft: STACKS_IN_A_CYCLE,
      callbacks: new List(),
    });
    this.#byPromise.set(promise, watched);
    this.#promises.push(watched);
    return watched;
  }

  #noteThen(promise: object, callbacks: unknown[], boundary: object): void {
    const watched = this.#watch(promise);
    if (!watched) return;
    watched.thens++;
    watched.culprit ??= catchCulprit(boundary);
    for (let index = 0; index < callbacks.length && watched.callbacks.length < MOST_CALLBACKS; index++) {
      const callback = callbacks[index];
      if (isObject(callback)) watched.callbacks.push(weakRef(callback));
    }
  }

  /** `Promise.resolve` looks it up too, and adds no reaction. */
  #noteLookup(promise: object, boundary: object): void {
    const watched = this.#watch(promise);
    if (!watched) return;
    if (watched.stacksLeft-- > 0) {
      const culprit = catchCulprit(boundary);
      watched.isAwaited = !matches(CALLED_BY_BUILT_IN, culprit.stack);
      if (watched.isAwaited) watched.culprit ??= culprit;
    }
    if (watched.isAwaited) watched.awaits++;
  }
}
