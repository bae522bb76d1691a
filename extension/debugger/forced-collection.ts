import type { Cdp } from "../../core/host.ts";
import { readTotals } from "../../core/hunt/totals.ts";
import type { ProbeClient } from "../../core/protocol/probe-client.ts";
import { queryObjects } from "../../core/session/query-objects.ts";

/* `HeapProfiler.collectGarbage` is closed to extensions, but two other commands collect before they answer. */

/** How much heap a query walks in the time that a listing takes for one of these. Only some nodes are detached. */
const HEAP_BYTES_PER = { node: 1_000, character: 4 };

/** It walks the heap twice, and discards V8's type feedback. */
async function queryNothing(cdp: Cdp, client: ProbeClient): Promise<void> {
  const objectGroup = "keyhole-gc";
  await queryObjects(cdp, client, "({})", objectGroup);
  await cdp.send("Runtime.releaseObjectGroup", { objectGroup });
}

/** Answers with the listing's length in characters, or nothing if there was no listing. */
async function listDetachedNodes(cdp: Cdp): Promise<number | undefined> {
  let characters: number | undefined;
  cdp.send("DOM.enable").catch(() => undefined);
  // The browser drops the reply for a tree about a hundred levels deep, so only the next command's is awaited.
  cdp
    .send("DOM.getDetachedDomNodes")
    .then((listing) => {
      characters = JSON.stringify(listing).length;
    })
    .catch(() => undefined);
  // Until then the debugger holds the nodes that it has listed.
  await cdp.send("DOM.disable");
  return characters;
}

/** Forces one frame's or worker's garbage collections, in the quicker way. */
export class ForcedCollection {
  /** A listing failed, as in an older browser, or was long, as with data URLs in attributes. */
  #avoidsListing = false;

  async run(cdp: Cdp, client: ProbeClient): Promise<void> {
    // A worker has no nodes to count.
    const { heap = 0, nodes = Infinity } = await readTotals(cdp);
    if (this.#avoidsListing || nodes * HEAP_BYTES_PER.node > heap) return queryNothing(cdp, client);
    const characters = await listDetachedNodes(cdp);
    this.#avoidsListing = (characters ?? Infinity) * HEAP_BYTES_PER.character > heap;
    if (characters === undefined) await queryNothing(cdp, client);
  }
}
