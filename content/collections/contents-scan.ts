import type { Contents } from "../../core/protocol/collections.ts";
import { allowance } from "../base/budget.ts";
import { isAtCap } from "../base/caps.ts";
import { List, SafeMap } from "../base/containers.ts";
import { gcEpoch } from "../base/gc-epoch.ts";
import { deref, isObject, min, now } from "../base/intrinsics.ts";
import { isViewEntry } from "../directives/adapters/angular.ts";
import { brandOf } from "../values/brands.ts";
import { isDetachedElement, tagOf } from "../values/nodes.ts";
import { clip, textOf } from "../values/preview.ts";
import { firstKeys, ownValue, sourceOf } from "../values/reflection.ts";
import { originOf } from "./entry-origins.ts";
import { readers } from "./readers.ts";
import { registry } from "./registry.ts";
import type { Scan, Tracked } from "./tracked.ts";
import { Walker } from "./walk.ts";

const GLANCED_PROPERTIES = 12;
const SAMPLES = 3;
/** Smaller collections are too many to describe, unless they hold something of note. */
const SMALLEST_SAMPLED = 5;
const MAX_HELD_SITES = 20;
const ALWAYS_SCANNED_SIZE = 500;
const RESCAN_MS = 5_000;
/** Start-up, and the view that is showing, add all their entries at once. A leak's line comes back, and outweighs them. */
const RETURN = { afterMs: 1_000, votes: 100 };

const walker = new Walker();

export function detachedCount({ detachedKeys, detachedValues, detachedWithin }: Contents): number {
  return detachedKeys + detachedValues + detachedWithin;
}

/**
 * Elements leave the document without any change to the collection, so it is looked through again and again. A hunt
 * asks twice in each cycle, and only for what grows: the entries, or the dead among their WeakRefs.
 */
export function needsScan({ scan, size }: Tracked): boolean {
  if (!scan || scan.size !== size) return true;
  if (allowance > 1) return !!scan.contents?.weakRefs;
  if (!scan.heldObjects) return now() - scan.at > RESCAN_MS * 6;
  return size <= ALWAYS_SCANNED_SIZE || scan.gcEpoch !== gcEpoch || now() - scan.at > RESCAN_MS;
}

/**
 * How many detached elements the last look saw that have since been through so many garbage collections.
 * One proves little: a collection that the page drops while the engine is marking outlives it.
 */
function keptThrough(collections: 1 | 2, previous: Scan | undefined): number {
  if (!previous?.contents) return 0;
  const beforeThatLook = collections - (gcEpoch - previous.gcEpoch);
  if (beforeThatLook <= 0) return detachedCount(previous.contents);
  return beforeThatLook === 1 ? previous.survivedOnce : previous.contents.detachedSurvived;
}

/** Votes for the stack that added a group of entries, and keeps the first few of their keys as text. */
class Group {
  readonly samples = new List<string>();
  #votes: SafeMap<number, { since: number; votes: number }> | undefined = undefined;
  #lead = 0;
  stack: number | null = null;

  add(tracked: Tracked, key: unknown): void {
    if (this.samples.length < SAMPLES) this.samples.push(textOf(key));
    const origin = originOf(tracked, key);
    if (!origin || origin.stack === null) return;
    const { stack, at } = origin;
    this.#votes ??= new SafeMap();
    const tally = this.#votes.get(stack) ?? { since: at, votes: 0 };
    this.#votes.set(stack, tally);
    tally.votes += at - tally.since > RETURN.afterMs ? RETURN.votes : 1;
    if (tally.votes < this.#lead) return;
    this.#lead = tally.votes;
    this.stack = stack;
  }
}

/** One look through a Map's or Set's entries, which may take several slices. It holds no page object. */
export class ContentsScan {
  readonly #tracked: Tracked;
  readonly #all = new Group();
  readonly #detached = new Group();
  #heldObjects = false;
  /** For the source of each function among the keys, how many keys have it. */
  #keysBySource: SafeMap<string, number> | undefined = undefined;
  readonly #contents: Contents = {
    scanned: 0,
    detachedKeys: 0,
    detachedValues: 0,
    detachedWithin: 0,
    detachedSurvived: 0,
    detachedTag: null,
    weakRefs: 0,
    deadRefs: 0,
    addStack: null,
    samples: this.#all.samples,
    holdsSites: new List(),
  };

  constructor(tracked: Tracked) {
    this.#tracked = tracked;
  }

  /** Answers true once it is done and has left its result on the record. */
  advance(collection: object): boolean {
    const contents = this.#contents;
    const reader = readers[this.#tracked.site.kind];
    const isDone = walker.walk(collection, reader, contents.scanned, (key) => {
      this.#look(key, reader.get?.(collection, key));
      return !isAtCap("scannedEntries", ++contents.scanned);
    });
    if (!isDone) return false;
    this.#tracked.scan = this.#conclude();
    return true;
  }

  #look(key: unknown, value: unknown): void {
    if (this.#tracked.size >= SMALLEST_SAMPLED) this.#all.add(this.#tracked, key);
    if (!isObject(key) && !isObject(value)) return;
    this.#heldObjects = true;
    if (typeof key === "function" && (this.#tracked.growth?.rises ?? 0) > 1) this.#noteCode(sourceOf(key));
    const withinKey = this.#glance(key);
    const withinValue = isViewEntry(key, value) ? undefined : this.#glance(value);
    if (isDetachedElement(key)) this.#noteDetached("detachedKeys", key, key);
    else if (isDetachedElement(value)) this.#noteDetached("detachedValues", key, value);
    else if (withinKey ?? withinValue) this.#noteDetached("detachedWithin", key, withinKey ?? withinValue);
  }

  /**
   * Notes the collections among an object and its first properties, and answers with a detached element there.
   * A record whose only object is a WeakRef counts as that WeakRef.
   */
  #glance(owner: unknown): Element | undefined {
    if (typeof owner !== "object" || owner === null) return undefined;
    this.#noteHeld(owner);
    const brand = brandOf(owner);
    if (brand === "weakref") this.#noteRef(owner);
    if (brand !== "other") return undefined;
    let detached: Element | undefined;
    let objects = 0;
    let last: object = owner;
    for (const key of firstKeys(owner, GLANCED_PROPERTIES)) {
      const value = ownValue(owner, key);
      if (!isObject(value)) continue;
      this.#noteHeld(value);
      objects++;
      last = value;
      if (!detached && isDetachedElement(value)) detached = value;
    }
    if (objects === 1 && brandOf(last) === "weakref") this.#noteRef(last);
    return detached;
  }

  #noteRef(ref: object): void {
    this.#contents.weakRefs++;
    if (!deref(ref as WeakRef<object>)) this.#contents.deadRefs++;
  }

  #noteCode(source: string): void {
    this.#keysBySource ??= new SafeMap();
    const keys = (this.#keysBySource.get(source) ?? 0) + 1;
    this.#keysBySource.set(source, keys);
    // A second key with that source shows that the first was no code of its own either.
    if (keys <= 2) this.#contents.codeKeys = (this.#contents.codeKeys ?? 0) + (keys === 1 ? 1 : -1);
  }

  #noteHeld(value: object): void {
    const site = registry.get(value)?.site.id;
    const { holdsSites } = this.#contents;
    if (site === undefined || holdsSites.length >= MAX_HELD_SITES || holdsSites.includes(site)) return;
    holdsSites.push(site);
  }

  #noteDetached(
    place: "detachedKeys" | "detachedValues" | "detachedWithin",
    key: unknown,
    element: unknown,
  ): void {
    const contents = this.#contents;
    const tag = clip(tagOf(element));
    contents.detachedTag = detachedCount(contents) === 0 || contents.detachedTag === tag ? tag : null;
    contents[place]++;
    this.#detached.add(this.#tracked, key);
  }

  #conclude(): Scan {
    const contents = this.#contents;
    const previous = this.#tracked.scan;
    const detached = detachedCount(contents);
    const group = detached > 0 ? this.#detached : this.#all;
    contents.samples = group.samples;
    contents.addStack = group.stack ?? this.#all.stack;
    contents.detachedSurvived = min(keptThrough(2, previous), detached);
    const { size } = this.#tracked;
    const ofNote = size >= SMALLEST_SAMPLED || detached + contents.weakRefs + contents.holdsSites.length > 0;
    return {
      contents: ofNote ? contents : null,
      at: now(),
      size,
      gcEpoch,
      heldObjects: this.#heldObjects,
      survivedOnce: min(keptThrough(1, previous), detached),
    };
  }
}
