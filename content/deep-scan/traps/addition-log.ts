import { deref, hasOwn, isObject } from "../../base/intrinsics.ts";
import { List, SafeMap, SafeSet, unlisted, weakRef } from "../probe-toolkit.ts";
import { identitiesIn, isCollection, type Kind, sizeOf } from "../reflection.ts";
import { type Culprit, catchCulprit } from "./culprit.ts";

interface Addition {
  /** A property's key, an index, or a collection's key if that is no object; `UNKNOWN` if it was not learnt. */
  key: unknown;
  /** An array's element or a collection's key, if that is an object. */
  object: WeakRef<object> | null;
  culprit: Culprit;
}

/** In entries. Learning which entry a collection gained takes a walk through it, in the midst of the page's action. */
const MOST_WALKED = 2_000_000;
const UNKNOWN = unlisted({});

/** Who added which entry to one holder, while it was trapped. It keeps neither alive. */
export class AdditionLog {
  readonly #holder: WeakRef<object>;
  readonly #kind: Kind;
  readonly #most: number;
  readonly #additions = new List<Addition>();
  readonly #culprits = new SafeMap<string, Culprit>();
  /** A collection's adding method has been looked up, and no new entry has been seen since. */
  #pending: { size: number; culprit: Culprit } | null = null;
  #walked = 0;

  constructor(holder: WeakRef<object>, kind: Kind, most: number) {
    this.#holder = holder;
    this.#kind = kind;
    this.#most = most;
  }

  /** It has additions without their entries, and cannot tell which of them stay. */
  get isBlind(): boolean {
    return this.#additions.some(({ key, object }) => (this.#kind === "Array" ? !object : key === UNKNOWN));
  }

  record(boundary: object, key?: PropertyKey, value?: unknown): void {
    const holder = deref(this.#holder);
    if (!holder || this.#additions.length >= this.#most) return;
    const caught = catchCulprit(boundary);
    const culprit = this.#culprits.get(caught.stack) ?? caught;
    this.#culprits.set(culprit.stack, culprit);
    if (isCollection(this.#kind)) this.#pending = unlisted({ size: sizeOf(holder, this.#kind), culprit });
    else this.#add(key, value, culprit);
  }

  /** Call it before a collection can change again: until then, a new entry is its last. */
  completePending(): void {
    const holder = deref(this.#holder);
    if (!holder || !this.#pending) return;
    const size = sizeOf(holder, this.#kind);
    if (size <= this.#pending.size) return;
    this.#walked += size;
    const { culprit } = this.#pending;
    if (this.#walked > MOST_WALKED) this.#add(UNKNOWN, undefined, culprit);
    else {
      const key = identitiesIn(holder, this.#kind).at(-1);
      this.#add(isObject(key) ? undefined : key, key, culprit);
    }
    this.#pending = null;
  }

  /** The culprit of each entry that is still there. */
  behindStaying(): List<Culprit> {
    const holder = deref(this.#holder);
    if (!holder || this.#additions.length === 0) return new List();
    const kind = this.#kind;
    const entries = kind === "Array" || isCollection(kind) ? new SafeSet(identitiesIn(holder, kind)) : null;
    const stays = ({ key, object }: Addition): boolean => {
      if (key === UNKNOWN) return true;
      if (entries && object) return entries.has(deref(object) ?? entries);
      return entries && kind !== "Array" ? entries.has(key) : hasOwn(holder, key as PropertyKey);
    };
    return this.#additions.filter(stays).map(({ culprit }) => culprit);
  }

  #add(key: unknown, entry: unknown, culprit: Culprit): void {
    this.#additions.push(unlisted({ key, object: isObject(entry) ? weakRef(entry) : null, culprit }));
  }
}
unlisted(AdditionLog.prototype);
