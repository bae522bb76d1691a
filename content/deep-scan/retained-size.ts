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

/** Weighs the objects of one retained set. */
class Scale {
  readonly #counts = new SafeMap<string, number>();
  readonly #set: RetainedSet;

  constructor(set: RetainedSet) {
    this.#set = set;
  }

  weigh(value: object): Footprint {
    const kind = kindOf(value);
    const buffers = kind === "Object" && bufferOf(value) ? bytesOfBuffer(value) : 0;
    const weight = { heap: 0, buffers, nodes: this.#set.trees.get(value) ?? 0, repeats: 0 };
    this.#add(value, kind, weight);
    this.#set.ownScopes.get(value)?.forEach(({ variables }) => void this.#add(variables, "Object", weight));
    return weight;
  }

  #add(owner: object, kind: Kind, weight: Footprint): void {
    let values = 0;

    if (kind !== "function") {
      forEachValue(owner, kind, (value) => {
        values++;
        const isRepeat = typeof value === "string" && tally(this.#counts, value) > 1;
        weight[isRepeat ? "repeats" : "heap"] += bytesOfPrimitive(value, kind);
      });
    }
    weight.heap += shallowSize(kind, kind === "Map" ? values / 2 : values);
  }
}

function add(total: Footprint, { heap, buffers, nodes, repeats }: Footprint): void {
  total.repeats += repeats;
  total.heap += heap;
  total.buffers += buffers;
  total.nodes += nodes;
}

function divided({ heap, buffers, nodes, repeats }: Footprint, by: number): Footprint {
  return { heap: heap / by, buffers: buffers / by, nodes: nodes / by, repeats: repeats / by };
}

/** What a growth retains, for each entry or member. `claimed` has what earlier growths retain, and gains the rest. */
export function summarizeRetained(growth: Growth, set: RetainedSet, claimed: SafeSet<object>): Retained {
  const { ownBytes = 0, isMember, shape } = growth;
  const isBuffer = shape === "buffer" || shape === "wasm";
  const own = {
    heap: isBuffer ? 0 : ownBytes,
    buffers: isBuffer ? ownBytes : 0,
    nodes: 0,
    repeats: growth.repeatedBytes ?? 0,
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
    unfollowed: set.unfollowed + (growth.unseen ?? 0),
    footprint: divided(footprint, units),
    exclusive: divided(exclusive, units),
  };
}
