import type { Footprint, Retained } from "../../core/hunt/deep-protocol.ts";
import { MOST_RETAINED_COLLECTIONS } from "../../core/hunt/limits.ts";
import { gainOf } from "../../core/hunt/series.ts";
import { max } from "../base/intrinsics.ts";
import type { Growth } from "./growth/detector.ts";
import type { Contents, GraphNode } from "./object-graph.ts";
import { List, ranked, SafeMap, type SafeSet, tally } from "./probe-toolkit.ts";
import type { RetainedSet } from "./retained-set.ts";
import { bytesOfPrimitive } from "./shallow-size.ts";

/** Weighs the objects of one retained set. */
class Scale {
  /** The bytes of each string so far. */
  readonly #strings = new SafeMap<string, number>();

  weigh(node: GraphNode, scopes: List<Contents> | undefined): Footprint {
    const weight = { heap: 0, buffers: node.bufferBytes, nodes: node.removed?.treeSize ?? 0, repeats: 0 };
    this.#add(node, weight);
    scopes?.forEach((variables) => void this.#add(variables, weight));
    return weight;
  }

  #add({ heapBytes, strings }: Contents, weight: Footprint): void {
    weight.heap += heapBytes;
    for (let index = 0; index < strings.length; index++) {
      const text = strings[index] as string;
      const known = this.#strings.get(text);
      const bytes = known ?? bytesOfPrimitive(text, "Object");
      if (known === undefined) this.#strings.set(text, bytes);
      weight[known === undefined ? "heap" : "repeats"] += bytes;
    }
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
  const scale = new Scale();
  const tags = new SafeMap<string, number>();
  const collections = new List<number>();
  const counts = { objects: set.depths.size, removedNodes: 0, nodeDepth: 0, behaving: 0 };
  let members = 0;
  set.depths.forEach((depth, value) => {
    const node = set.graph.nodeOf(value);
    const weight = scale.weigh(node, set.ownScopes.get(value));
    add(footprint, weight);
    if (!claimed.has(value)) add(exclusive, weight);
    claimed.add(value);
    const { collection: id, removed } = node;
    if (id !== undefined && collections.length < MOST_RETAINED_COLLECTIONS) collections.push(id);
    if (isMember?.(value)) members++;
    if (removed) {
      if (counts.removedNodes++ === 0) counts.nodeDepth = depth;
      if (removed.tag) tally(tags, removed.tag);
    } else if (node.behaves) counts.behaving++;
  });
  const units = max(1, isMember ? members : (growth.entries ?? gainOf(growth.series)));
  return {
    ...counts,
    tags: ranked(tags).slice(0, 10),
    collections,
    unfollowed: set.unfollowed + (growth.unseen ?? 0),
    footprint: divided(footprint, units),
    exclusive: divided(exclusive, units),
  };
}
