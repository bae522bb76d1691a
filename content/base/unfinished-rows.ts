import { dropOldest, List, SafeMap } from "./containers.ts";
import { now } from "./intrinsics.ts";
import { toJson } from "./json.ts";

const MOST_UNFINISHED = 16;
/** Older rows were left by a client that lost interest. */
const STALE_MS = 5_000;

const unfinished = new SafeMap<string, { rows: List<unknown>; at: number }>();

/**
 * Gathers the rows of a reply over as many slices as their previews take. `gather` adds to the rows so far,
 * and answers true once there are all. Until then this answers null, and the client repeats its request.
 */
export function gatherRows<Row>(request: object, gather: (rows: List<Row>) => boolean): List<Row> | null {
  const key = toJson(request);
  const earlier = unfinished.get(key);
  const rows = earlier && now() - earlier.at < STALE_MS ? (earlier.rows as List<Row>) : new List<Row>();
  unfinished.delete(key);
  if (gather(rows)) return rows;
  if (unfinished.size >= MOST_UNFINISHED) dropOldest(unfinished, 1);
  unfinished.set(key, { rows, at: now() });
  return null;
}
