import { deref, hasOwn, isObject } from "../../base/intrinsics.ts";
import { List, SafeMap, SafeSet, unlisted, weakRef } from "../probe-toolkit.ts";
import { identitiesIn, isCollection, type Kind, sizeOf } from "../reflection.ts";
import { type Culprit, catchCulprit } from "./culprit.ts";

/** Its `ref` may move on to a copy. */
export interface HolderRef {
  readonly ref: WeakRef<object>;
  readonly kind: Kind;
}

/** An entry is known by its identity, by the property that it was put in, or not at all. */
type Trace = { object: WeakRef<object> } | { primitive: unknown } | { property: PropertyKey } | null;

interface Addition {
  trace: Trace;
  culprit: Culprit;
}

/** In entries. Learning which entry a collection gained takes a walk through it, in the midst of the page's action. */
const MOST_WALKED = 2_000_000;

function traceOf(identity: unknown): Trace {
  return isObject(identity) ? { object: weakRef(identity) } : { primitive: identity };
}

/** Who added which entry to one holder, while it was trapped. It keeps neither alive. */
export class AdditionLog {
  readonly #holder: HolderRef;
  readonly #most: number;
  readonly #additions = new List<Addition>();
  readonly #culprits = new SafeMap<string, Culprit>();
  /** A collection's adding method has been looked up, and no new entry has been seen since. */
  #pending: { size: number; culprit: Culprit } | null = null;
  #walked = 0;

  constructor(holder: HolderRef, most: number) {
    this.#holder = holder;
    this.#most = most;
  }

  /** It has additions without their entries, and cannot tell which of them stay. */
  get isBlind(): boolean {
    return this.#additions.some(
      ({ trace }) => !trace || (this.#holder.kind === "Array" && "property" in trace),
    );
  }

  record(boundary: object, property?: PropertyKey, value?: unknown): void {
    const { ref, kind } = this.#holder;
    const holder = deref(ref);
    if (!holder || this.#additions.length >= this.#most) return;
    const culprit = this.#intern(catchCulprit(boundary));
    if (isCollection(kind)) this.#pending = unlisted({ size: sizeOf(holder, kind), culprit });
    else if (kind === "Array" && isObject(value)) this.#add(traceOf(value), culprit);
    else this.#add({ property: property as PropertyKey }, culprit);
  }

  /** For a holder that is seen whole after each change. */
  recordEntries(identities: List<unknown>, culprit: Culprit): void {
    for (const identity of identities.slice(0, this.#most - this.#additions.length))
      this.#add(traceOf(identity), this.#intern(culprit));
  }

  /** Call it before a collection can change again: until then, a new entry is its last. */
  completePending(): void {
    const { ref, kind } = this.#holder;
    const holder = deref(ref);
    if (!holder || !this.#pending) return;
    const size = sizeOf(holder, kind);
    if (size <= this.#pending.size) return;
    this.#walked += size;
    const trace = this.#walked > MOST_WALKED ? null : traceOf(identitiesIn(holder, kind).at(-1));
    this.#add(trace, this.#pending.culprit);
    this.#pending = null;
  }

  /** The culprit of each entry that is still there. */
  behindStaying(): List<Culprit> {
    const holder = deref(this.#holder.ref);
    if (!holder || this.#additions.length === 0) return new List();
    let identities: SafeSet<unknown> | undefined;
    const stays = ({ trace }: Addition): boolean => {
      if (!trace) return true;
      if ("property" in trace) return hasOwn(holder, trace.property);
      identities ??= new SafeSet(identitiesIn(holder, this.#holder.kind));
      return identities.has("object" in trace ? (deref(trace.object) ?? identities) : trace.primitive);
    };
    return this.#additions.filter(stays).map(({ culprit }) => culprit);
  }

  #intern(caught: Culprit): Culprit {
    const culprit = this.#culprits.get(caught.stack) ?? caught;
    this.#culprits.set(culprit.stack, culprit);
    return culprit;
  }

  #add(trace: Trace, culprit: Culprit): void {
    this.#additions.push(unlisted({ trace: trace && unlisted(trace), culprit }));
  }
}
unlisted(AdditionLog.prototype);
