import type { Cdp } from "../../core/host.ts";
import { readTotals } from "../../core/hunt/totals.ts";

/* `HeapProfiler.collectGarbage` is closed to extensions, but two other commands collect before they answer. */

/** A query walks this much of the heap in half the time that a detached node takes to describe. Most nodes are attached. */
const BYTES_WORTH_A_NODE = 1_000;

/** It walks the heap twice, and discards V8's type feedback. */
async function queryObjects(cdp: Cdp): Promise<void> {
  const objectGroup = "keyhole-gc";
  const { result } = await cdp.send<{ result: { objectId: string } }>("Runtime.evaluate", {
    expression: "({})",
    contextId: cdp.contextId,
    objectGroup,
  });
  await cdp.send("Runtime.queryObjects", { prototypeObjectId: result.objectId, objectGroup });
  await cdp.send("Runtime.releaseObjectGroup", { objectGroup });
}

/** The debugger holds the nodes that it has listed until the domain is disabled. */
async function listDetachedNodes(cdp: Cdp): Promise<void> {
  await Promise.all(["DOM.enable", "DOM.getDetachedDomNodes", "DOM.disable"].map((name) => cdp.send(name)));
}

/** Takes the quicker way. A worker has no nodes to list, and an older browser no such command. */
export async function forceCollection(cdp: Cdp): Promise<void> {
  const { heap = 0, nodes = Infinity } = await readTotals(cdp);
  if (nodes * BYTES_WORTH_A_NODE > heap) return queryObjects(cdp);
  await listDetachedNodes(cdp).catch(() => queryObjects(cdp));
}
