import { getPrototypeOf, hasOwn } from "../../base/intrinsics.ts";
import { matches } from "../../base/patterns.ts";
import { List, probe, SafeMap, SafeWeakMap, unlisted } from "../probe-toolkit.ts";
import {
  clip,
  isBuiltIn,
  isNativeSource,
  isRemovedNode,
  type Kind,
  keysOf,
  nameOf,
  nodeLabel,
  ownValue,
  pageClassOf,
  sourceOf,
} from "../reflection.ts";
import { keyOfText } from "../text-keys.ts";
import { Recording } from "./detector.ts";

/** Like objects: the closures of one source text, a class's instances, literals with the same first keys. */
export interface Group {
  readonly shape: "closure" | "instance" | "node" | "data";
  readonly kind: Kind;
  readonly label: string;
  /** What tells it from the other groups of its prototype. */
  readonly head: string;
  /** How many members each survey found: undefined until that changes, and null once it has fallen. */
  series: Recording | null | undefined;
  count: number;
  countBefore: number;
  /** How many members had each size, in this survey and the one before. */
  sizes: SafeMap<number, number> | null;
  sizesBefore: SafeMap<number, number> | null;
}

type Keys = ArrayLike<string | symbol>;

interface Lineup {
  /** The page's class, if the prototype is of one. */
  className: string | null;
  byHead: SafeMap<string, Group>;
}

const REBOUND = /^(?:bound )*(bound .*)$/s;

/** Each further `bind` lengthens the name, and the results are still of one sort. */
function boundNameOf(fn: object): string {
  const name = ownValue(fn, "name");
  return typeof name === "string" ? clip(matches(REBOUND, name)?.[1] ?? name, 60) : "";
}

/** Counts the heap by group, which shows growth that no lasting array, object or collection does. */
export class Groups {
  readonly #lineups = new SafeWeakMap<object, Lineup>();
  readonly #all = new List<Group>();
  readonly #surveyedCycles = new List<number>();
  #lastKeys = { first: "", second: "", joined: " " };

  beginSurvey(): void {
    for (const group of this.#all) {
      group.countBefore = group.count;
      group.count = 0;
      group.sizesBefore = group.sizes;
      group.sizes = null;
    }
  }

  count(value: object, kind: Kind, size: number, keys: Keys | undefined): Group | null {
    const group = this.groupOf(value, kind, keys);
    if (!group) return null;
    group.count++;
    if (size > 0 && kind !== "function") {
      group.sizes ??= new SafeMap();
      group.sizes.set(size, (group.sizes.get(size) ?? 0) + 1);
    }
    return group;
  }

  endSurvey(cycle: number): void {
    for (const group of cycle === 0 ? new List<Group>() : this.#all) {
      if (group.series === undefined && group.count > group.countBefore)
        group.series = Recording.flat(this.#surveyedCycles, group.countBefore);
      if (group.count < group.countBefore) group.series = null;
      group.series?.record(cycle, group.count);
    }
    this.#surveyedCycles.push(cycle);
  }

  groupOf(value: object, kind: Kind, keys?: Keys): Group | null {
    const prototype = getPrototypeOf(value);
    if (!prototype || (kind === "node" && !isRemovedNode(value))) return null;
    const lineup =
      this.#lineups.get(prototype) ?? (probe.isProxy(prototype) ? null : this.#lineupOf(prototype));
    if (!lineup) return null;
    const { className, byHead } = lineup;
    let head = "";
    if (kind === "function") {
      head = keyOfText(sourceOf(value));
      if (isNativeSource(head)) {
        if (isBuiltIn(value)) return null;
        // All bound functions print alike.
        head = boundNameOf(value);
      }
    } else if (kind === "node") head = nodeLabel(value);
    else if (className === null && kind === "Array") head = typeof ownValue(value, 0);
    else if (className === null && kind === "Object") head = this.#firstKeys(keys ?? keysOf(value));
    let group = byHead.get(head);
    if (!group) {
      if (kind === "function")
        group = this.#found("closure", kind, isNativeSource(sourceOf(value)) ? head : nameOf(value), head);
      else if (kind === "node") group = this.#found("node", kind, head, head);
      else group = this.#found(className === null ? "data" : "instance", kind, className ?? "", head);
      byHead.set(head, group);
    }
    return group;
  }

  /** Neighbours on the heap are mostly alike, which saves joining and hashing the same two keys again. */
  #firstKeys(keys: Keys): string {
    const first = typeof keys[0] === "string" ? keys[0] : "";
    const second = typeof keys[1] === "string" ? keys[1] : "";
    if (first !== this.#lastKeys.first || second !== this.#lastKeys.second) {
      this.#lastKeys = { first, second, joined: `${first} ${second}` };
    }
    return this.#lastKeys.joined;
  }

  /** A prototype that is no class's, as when one scope inherits from another, goes with the one above it. */
  #lineupOf(start: object): Lineup {
    let prototype = start;
    let lineup = this.#lineups.get(prototype);
    for (
      let above = getPrototypeOf(prototype);
      !lineup && above && !probe.isProxy(above) && !hasOwn(prototype, "constructor");
      above = getPrototypeOf(above)
    ) {
      prototype = above;
      lineup = this.#lineups.get(prototype);
    }
    if (!lineup) {
      lineup = unlisted({ className: pageClassOf(prototype), byHead: new SafeMap() });
      this.#lineups.set(prototype, lineup);
    }
    if (start !== prototype) this.#lineups.set(start, lineup);
    return lineup;
  }

  #found(shape: Group["shape"], kind: Kind, label: string, head: string): Group {
    const group: Group = unlisted({
      shape,
      kind,
      label,
      head,
      series: undefined,
      count: 0,
      countBefore: 0,
      sizes: null,
      sizesBefore: null,
    });
    this.#all.push(group);
    return group;
  }
}
