import type { Footprint, Retained } from "../../core/hunt/deep-protocol.ts";
import { MOST_RETAINED_COLLECTIONS } from "../../core/hunt/limits.ts";
import { gainOf } from "../../core/hunt/series.ts";
import { getPrototypeOf, max } from "../base/intrinsics.ts";
import type { Growth } from "./growth/detector.ts";
import { List, probe, ranked, SafeMap, type SafeSet, tally } from "./probe-toolkit.ts";
import { forEachValue } from "./references.ts";
import { isRemovedElement, isRemovedNode, type Kind, kindOf, nodeLabel, pageClassOf } from "./reflection.ts";
import type { RetainedSet } from "./retained-set.ts";
import { bufferOf, bytesOfBuffer, bytesOfPrimitive, shallowSize } from "./shallow-size.ts";

/** A string that is shorter is taken to be a literal's, which every object shares, once it is seen again. */
const SHORTEST_WEIGHTY_TEXT = 100;

/** Adds up one retained set. Equal strings may be one string or many, so a repeated one counts as unknown. */
class Scale {
  repeatedTexts = 0;
  readonly #counts = new SafeMap<string, number>();
  readonly #set: RetainedSet;

  constructor(set: RetainedSet) {
    this.#set = set;
  }

  weigh(value: object): Footprint {
    const kind = kindOf(value);
    const buffers = kind === "Object" && bufferOf(value) ? bytesOfBuffer(value) : 0;
    let heap = this.#bytesOf(value, kind);
    this.#set.ownScopes.get(value)?.forEach(({ variables }) => {
      heap += this.#bytesOf(variables, "Object");
    });
    return { heap, buffers, nodes: this.#set.trees.get(value) ?? 0 };
  }

  #bytesOf(owner: object, kind: Kind): number {
    let values = 0;
    let bytes = 0;
    if (kind !== "function") {
      forEachValue(owner, kind, (value) => {
        values++;
        const times = typeof value === "string" ? tally(this.#counts, value) : 1;
        if (times === 1) bytes += bytesOfPrimitive(value, kind);
        else if ((value as string).length >= SHORTEST_WEIGHTY_TEXT) this.repeatedTexts++;
      });
    }
    return bytes + shallowSize(kind, kind === "Map" ? values / 2 : values);
  }
}

function add(total: Footprint, { heap, buffers, nodes }: Footprint): void {
  total.heap += heap;
  total.buffers += buffers;
  total.nodes += nodes;
}

function divided({ heap, buffers, nodes }: Footprint, by: number): Footprint {
  return { heap: heap / by, buffers: buffers / by, nodes: nodes / by };
}

/** What a growth retains, for each entry or member. `claimed` has what earlier growths retain, and gains the rest. */
export function summarizeRetained(growth: Growth, set: RetainedSet, claimed: SafeSet<object>): Retained {
  const { ownBytes = 0, isMember, shape } = growth;
  const own = {
    heap: shape === "buffer" ? 0 : ownBytes,
    buffers: shape === "buffer" ? ownBytes : 0,
    nodes: 0,
  };
  const footprint = { ...own };
  const exclusive = { ...own };
  const scale = new Scale(set);
  const tags = new SafeMap<string, number>();
  const collections = new List<number>();
  const counts = { objects: set.depths.size, removedNodes: 0, nodeDepth: 0, behaving: 0 };
  let members = 0;
  set.depths.forEach((depth, value) => {
    const weight = scale.weigh(value);
    add(footprint, weight);
    if (!claimed.has(value)) add(exclusive, weight);
    claimed.add(value);
    const id = probe.idOf(value);
    if (id !== undefined && collections.length < MOST_RETAINED_COLLECTIONS) collections.push(id);
    if (isMember?.(value)) members++;
    if (isRemovedNode(value)) {
      if (counts.removedNodes++ === 0) counts.nodeDepth = depth;
      if (isRemovedElement(value)) tally(tags, nodeLabel(value));
    } else if (typeof value === "function" || pageClassOf(getPrototypeOf(value)) !== null) counts.behaving++;
  });
  const units = max(1, isMember ? members : gainOf(growth.series));
  return {
    ...counts,
    tags: ranked(tags).slice(0, 10),
    collections,
    unfollowed: set.unfollowed + scale.repeatedTexts + (growth.unseen ?? 0),
    footprint: divided(footprint, units),
    exclusive: divided(exclusive, units),
  };
}
