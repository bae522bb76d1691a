import type { Cdp, PageContext } from "../../core/host.ts";
import { pause } from "../../core/pause.ts";
import { ProbeClient } from "../../core/protocol/probe-client.ts";

/** In a worker a forced collection can interrupt one of the panel's polls, and spares what that has looked at. */
const FORCED_ATTEMPTS = 4;
const INVITATIONS = 10;
const INVITATION_GAP_MS = 200;

/** `HeapProfiler.collectGarbage` is closed to extensions, but a query for objects collects first. */
async function force(cdp: Cdp): Promise<void> {
  const objectGroup = "keyhole-gc";
  const { result } = await cdp.send<{ result: { objectId: string } }>("Runtime.evaluate", {
    expression: "({})",
    contextId: cdp.contextId,
    objectGroup,
  });
  await cdp.send("Runtime.queryObjects", { prototypeObjectId: result.objectId, objectGroup });
  await cdp.send("Runtime.releaseObjectGroup", { objectGroup });
}

async function invite(client: ProbeClient): Promise<void> {
  await client.call("inviteGc", {});
  await pause(INVITATION_GAP_MS);
}

/** Goes on until the probe has seen an object die, or the attempts run out. */
export async function collectGarbage({ send, withDebugger }: PageContext): Promise<void> {
  const client = new ProbeClient(send);
  const { gcEpoch } = await client.call("page", {});
  const untilSeen = async (attempts: number, collect: () => Promise<void>): Promise<void> => {
    for (let attempt = 0; attempt < attempts; attempt++) {
      await collect();
      if ((await client.call("page", {})).gcEpoch > gcEpoch) return;
    }
  };
  await withDebugger((cdp) => untilSeen(FORCED_ATTEMPTS, () => force(cdp))).catch(() =>
    untilSeen(INVITATIONS, () => invite(client)),
  );
}
