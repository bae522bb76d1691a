import type { Candidate } from "./candidate.ts";
import type { Footprint } from "./deep-protocol.ts";
import { lastSize, rateOf } from "./series.ts";

/** A cycle's growth. `outside` is the bytes that show in none of the browser's totals, such as a blob's. */
export interface Gain extends Footprint {
  outside: number;
}

/** An element with its attributes and style, in the browser's own heap. */
const NODE_BYTES = 150;
/** An entry, or the browser's record of a resource, where nothing more is known. */
const LEAST_BYTES = 32;

export function sumOf(gains: readonly Gain[]): Gain {
  const total = (key: keyof Gain): number => gains.reduce((sum, gain) => sum + gain[key], 0);
  return {
    heap: total("heap"),
    buffers: total("buffers"),
    nodes: total("nodes"),
    repeats: total("repeats"),
    outside: total("outside"),
  };
}

export function bytesOf({ heap, buffers, nodes, outside }: Gain): number {
  return heap + buffers + nodes * NODE_BYTES + outside;
}

/** What a candidate gains in a cycle: all that it retains, or only what no candidate before it retains too. */
export function gainIn({ scanned, resource, series }: Candidate, part: "footprint" | "exclusive"): Gain {
  const gains = scanned.map(({ growth }): Gain => {
    const { heap, buffers, nodes, repeats } = growth.retained[part];
    const rate = rateOf(growth.series);
    return {
      heap: heap * rate,
      buffers: buffers * rate,
      nodes: nodes * rate,
      repeats: repeats * rate,
      outside: 0,
    };
  });
  const rate = rateOf(series);
  const share = rate / Math.max(1, lastSize(series));
  if (resource)
    gains.push({
      heap: 0,
      buffers: 0,
      nodes: resource.nodes * share,
      repeats: 0,
      outside: resource.bytes > 0 ? resource.bytes * share : LEAST_BYTES * rate,
    });
  else if (scanned.length === 0)
    gains.push({ heap: LEAST_BYTES * rate, buffers: 0, nodes: 0, repeats: 0, outside: 0 });
  return sumOf(gains);
}

export function retainedBytes(candidate: Candidate): number {
  return bytesOf(gainIn(candidate, "footprint"));
}
