import { getPrototypeOf, NativeWeakRef } from "../base/intrinsics.ts";
import { List, SafeMap, SafeWeakMap } from "./probe-toolkit.ts";
import {
  isBuiltIn,
  isNativeSource,
  isRemovedElement,
  type Kind,
  keysOf,
  nameOf,
  ownValue,
  pageClassOf,
  sourceOf,
  tagOf,
} from "./reflection.ts";

/** Like objects: the closures of one source text, a class's instances, literals with the same first keys. */
export interface Family {
  readonly shape: "closure" | "instance" | "element" | "data";
  readonly label: string;
  /** How many members each survey found, for as long as that rose every time; then null. */
  counts: List<number> | null;
  count: number;
  /** How many members had each size, in this survey and the one before. */
  sizes: SafeMap<number, number>;
  sizesBefore: SafeMap<number, number>;
  /** Members refer to each other, as the nodes of a linked list do. */
  linked: boolean;
  /** Its function or class is Keyhole's own; undefined until the debugger has been asked. */
  ours: boolean | undefined;
  /** Some of the members that were made during the hunt. */
  readonly members: List<WeakRef<object>>;
}

interface Lineup {
  /** The page's class, if the prototype is of one. */
  className: string | null;
  byHead: SafeMap<unknown, Family>;
}

const MEMBERS_OF_ONE_CYCLE = 20;

/** Counts the heap by family, which shows growth that no lasting array, object or collection does. */
export class Families {
  readonly #lineups = new SafeWeakMap<object, Lineup>();
  #all = new List<Family>();
  #cycle = 0;
  #lastKeys = { first: "", second: "", joined: " " };

  /** Those that gained members in every survey so far. */
  get growing(): List<Family> {
    return this.#all.filter(({ counts }) => counts !== null && counts.length > 1);
  }

  beginSurvey(cycle: number): void {
    this.#cycle = cycle;
    for (const family of this.#all) {
      family.count = 0;
      family.sizesBefore = family.sizes;
      family.sizes = new SafeMap();
    }
  }

  endSurvey(): void {
    for (const family of this.#all) {
      if (family.count > (family.counts?.at(-1) ?? -1)) family.counts?.push(family.count);
      else family.counts = null;
    }
  }

  count(value: object, kind: Kind, size: number): Family | null {
    const family = this.familyOf(value, kind);
    if (!family) return null;
    family.count++;
    if (size > 0) family.sizes.set(size, (family.sizes.get(size) ?? 0) + 1);
    return family;
  }

  remember(family: Family, member: object): void {
    if (family.counts && family.members.length < MEMBERS_OF_ONE_CYCLE * this.#cycle) {
      family.members.push(new NativeWeakRef(member));
    }
  }

  familyOf(value: object, kind: Kind): Family | null {
    const prototype = getPrototypeOf(value);
    if (!prototype || (kind === "node" && !isRemovedElement(value))) return null;
    if (kind === "function" && isBuiltIn(value)) return null;
    const { className, byHead } = this.#lineupOf(prototype);
    let head: unknown = "";
    if (kind === "function") {
      head = sourceOf(value);
      // All bound functions print alike.
      if (isNativeSource(head as string)) head = nameOf(value);
    } else if (kind === "node") head = tagOf(value);
    else if (className === null && kind === "Array") head = typeof ownValue(value, 0);
    else if (className === null && kind === "Object") head = this.#firstKeys(value);
    let family = byHead.get(head);
    if (!family) {
      if (kind === "function") family = this.#found("closure", nameOf(value));
      else if (kind === "node") family = this.#found("element", `<${head}>`);
      else family = this.#found(className === null ? "data" : "instance", className ?? "");
      byHead.set(head, family);
    }
    return family;
  }

  /** Neighbours on the heap are mostly alike, which saves joining and hashing the same two keys again. */
  #firstKeys(value: object): string {
    const keys = keysOf(value);
    const first = typeof keys[0] === "string" ? keys[0] : "";
    const second = typeof keys[1] === "string" ? keys[1] : "";
    if (first !== this.#lastKeys.first || second !== this.#lastKeys.second) {
      this.#lastKeys = { first, second, joined: `${first} ${second}` };
    }
    return this.#lastKeys.joined;
  }

  #lineupOf(prototype: object): Lineup {
    let lineup = this.#lineups.get(prototype);
    if (!lineup) {
      lineup = { className: pageClassOf(prototype), byHead: new SafeMap() };
      this.#lineups.set(prototype, lineup);
    }
    return lineup;
  }

  #found(shape: Family["shape"], label: string): Family {
    const counts = this.#cycle > 1 ? null : new List<number>();
    if (this.#cycle === 1) counts?.push(0);
    const family: Family = {
      shape,
      label,
      counts,
      count: 0,
      sizes: new SafeMap(),
      sizesBefore: new SafeMap(),
      linked: false,
      ours: undefined,
      members: new List(),
    };
    this.#all.push(family);
    return family;
  }
}
