import { gainOf, isEmptiedAt, isSteady, lastSize, type Trend, trendOf } from "../../../core/hunt/series.ts";
import { deref, isObject, sliceText } from "../../base/intrinsics.ts";
import type { Link, Scope } from "../../retainers/retained.ts";
import type { Opener, Work } from "../hidden-slots.ts";
import type { Variable } from "../private-places.ts";
import {
  derefAll,
  List,
  listAt,
  listWith,
  SafeMap,
  SafeSet,
  textOf,
  unlisted,
  weakRef,
} from "../probe-toolkit.ts";
import { clip, isUnproxied, kindOf, mapGet, ownValue } from "../reflection.ts";
import { bufferOf, bytesOfBuffer, bytesOfCharacter, LONGEST_READ_STRING } from "../shallow-size.ts";
import { type Culprit, catchCulprit } from "../traps/culprit.ts";
import { trapProperty } from "../traps/property-trap.ts";
import type { Undo } from "../wrapping.ts";
import { type Detector, type Growth, Recording, type Scan } from "./detector.ts";

/** A property, a Map's entry, a private field or a closure's variable that has a string or a buffer. */
interface Slot {
  /** For a variable, a closure that sees it. */
  owner: WeakRef<object>;
  readonly key: string | number;
  /** Which of that closure's scopes has it; -1 for a property. */
  readonly depth: number;
  /** A variable or a private field, which only the debugger can read. */
  readonly isHidden: boolean;
  /** How a string starts, by which it is known again when its owner is replaced. Null for a buffer. */
  readonly head: string | null;
  readonly series: Recording;
  /** The largest size that this survey has seen. */
  size: number;
  culprit?: Culprit;
}

const SHORTEST_PROPERTY = 128;
const SHORTEST_VARIABLE = 8;
const MOST_SLOTS = 20_000;
/** A longer slice would keep the whole string alive. */
const HEAD_LENGTH = 12;

/** An object must have been vetted. */
function sizeOfValue(value: unknown): number {
  if (typeof value === "string") return value.length;
  const buffer = isUnproxied(value) && bufferOf(value);
  return buffer ? bytesOfBuffer(buffer) : 0;
}

function headOf(value: unknown): string | null {
  if (typeof value !== "string") return null;
  return value.length > LONGEST_READ_STRING ? "" : sliceText(value, 0, HEAD_LENGTH);
}

function scopeOf({ owner, depth }: Slot, opener: Opener): Scope | undefined {
  const closure = deref(owner);
  return closure && opener.internalsOf(closure)?.scopes[depth];
}

function hiddenOwnersOf(slots: List<Slot>): List<object> {
  return derefAll(slots.filter(({ isHidden }) => isHidden).map(({ owner }) => owner));
}

function read(slot: Slot, opener: Opener): unknown {
  if (slot.isHidden && slot.depth < 0) {
    const internals = opener.internalsOf(deref(slot.owner) as object);
    return internals?.fields.get(slot.key as string) ?? internals?.primitives.get(slot.key as string);
  }
  const owner = slot.depth < 0 ? deref(slot.owner) : scopeOf(slot, opener)?.variables;
  return owner && (kindOf(owner) === "Map" ? mapGet(owner, slot.key) : ownValue(owner, slot.key));
}

function trapAssignment(slot: Slot, owner: object): Undo | null {
  return trapProperty(owner, slot.key, {
    onWrite(boundary) {
      slot.culprit ??= catchCulprit(boundary);
    },
  });
}

/** Strings and buffers that are replaced by longer ones. */
export class LargeValues implements Detector {
  #slots = new List<Slot>();
  #byKey = new SafeMap<unknown, List<Slot>>();
  readonly #isLeftToOthers: (buffer: object | undefined) => boolean;

  constructor(isLeftToOthers: (buffer: object | undefined) => boolean) {
    this.#isLeftToOthers = isLeftToOthers;
  }

  get hasSteadyRise(): boolean {
    return this.#slots.some(({ series }) => isSteady(series));
  }

  seeValue(value: unknown, owner: object, key: unknown, scan: Scan): void {
    if (typeof key !== "string" && typeof key !== "number") return;
    if (scan.cycle > 0 && !this.#byKey.has(key)) return;
    const size = sizeOfValue(value);
    if (size < SHORTEST_PROPERTY) return;
    if (scan.cycle === 0) {
      if (this.#slots.length < MOST_SLOTS)
        this.#add(value, { owner: weakRef(owner), key, depth: -1, isHidden: false });
      return;
    }
    const head = headOf(value);
    for (const slot of listAt(this.#byKey, key)) {
      if (slot.head !== head || size <= slot.size) continue;
      slot.owner = weakRef(owner);
      slot.size = size;
    }
  }

  seeVariable({ value, owner, depth, name }: Variable, scan: Scan): void {
    if (sizeOfValue(value) < SHORTEST_VARIABLE) return;
    const isKnown = (slot: Slot): boolean =>
      slot.isHidden && slot.key === name && read(slot, scan.opener) === value;
    if (!this.#slots.some(isKnown))
      this.#add(value, { owner: weakRef(owner), key: name, depth, isHidden: true });
  }

  /** Call it at the start of a survey. */
  *reread(scan: Scan): Work {
    yield* scan.opener.open(hiddenOwnersOf(this.#slots));
    this.#byKey = new SafeMap();
    for (const slot of this.#slots) {
      const value = read(slot, scan.opener);
      if (isObject(value)) yield* scan.heap.vet(listWith(value));
      slot.size = sizeOfValue(value);
      // Where it has not grown, its owner may have been replaced by one in which it has.
      if (!slot.isHidden && slot.size <= lastSize(slot.series)) listAt(this.#byKey, slot.key).push(slot);
    }
  }

  endSurvey({ cycle }: Scan): undefined {
    this.#slots = this.#slots.filter(({ series, size }) => series.record(cycle, size));
    this.#byKey = new SafeMap();
  }

  surveyedTrends(): List<Trend> {
    return this.#slots.map(({ series }) => trendOf(series));
  }

  setTraps(): List<Undo> {
    const undos = new List<Undo>();
    for (const slot of this.#slots) {
      const owner = !slot.isHidden && !slot.culprit && gainOf(slot.series) > 0 && deref(slot.owner);
      const undo = owner && kindOf(owner) === "Object" && trapAssignment(slot, owner);
      if (undo) undos.push(undo);
    }
    return undos;
  }

  toOpen(): List<object> {
    return hiddenOwnersOf(this.#slots.filter(({ series }) => trendOf(series) === "growing"));
  }

  /** What `toOpen` gives must be open. */
  wasEmptied({ opener }: Scan): boolean {
    return this.#slots.some(
      (slot) =>
        trendOf(slot.series) === "growing" && isEmptiedAt(sizeOfValue(read(slot, opener)), slot.series),
    );
  }

  growths(scan: Scan): List<Growth> {
    // Of several slots that have one value, the one that was seen to be assigned speaks, or else a variable.
    const growing = this.#slots
      .filter(({ series }) => trendOf(series) === "growing")
      .sort(
        (a, b) => +!a.culprit - +!b.culprit || b.depth - a.depth || lastSize(b.series) - lastSize(a.series),
      );

    const seen = new SafeSet<unknown>();
    const growths = new List<Growth>();
    for (const slot of growing) {
      const value = read(slot, scan.opener);
      const owner = deref(slot.owner);
      const buffer = isObject(value) ? bufferOf(value) : undefined;
      if (this.#isLeftToOthers(buffer)) continue;
      const identity = slot.head === null ? buffer : `${slot.head} ${gainOf(slot.series)}`;
      if (!owner || sizeOfValue(value) === 0 || seen.has(identity)) continue;
      seen.add(identity);
      const scope = scopeOf(slot, scan.opener);
      const link: Link = scope
        ? { from: null, name: slot.key as string, scope, closure: owner }
        : { from: owner, key: slot.key, hidden: slot.isHidden };
      const isText = typeof value === "string";
      growths.push({
        shape: isText ? "string" : "buffer",
        series: slot.series,
        holder: value as string | object,
        isRoot: true,
        link,
        gained: new List(),
        ownBytes: gainOf(slot.series) * (isText ? bytesOfCharacter(value) : 1),
        replaced: true,
        label: clip(`${slot.key}`),
        culprit: slot.culprit,
        samples: listWith(textOf(value)),
      });
    }
    return growths;
  }

  #add(value: unknown, place: Pick<Slot, "owner" | "key" | "depth" | "isHidden">): void {
    this.#slots.push(
      unlisted({ ...place, head: headOf(value), series: new Recording(), size: sizeOfValue(value) }),
    );
  }
}
