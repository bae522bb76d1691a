import type { PageContext } from "../../core/host.ts";
import { pause } from "../../core/pause.ts";
import { ProbeClient } from "../../core/protocol/probe-client.ts";
import type { ForcedCollection } from "../debugger/forced-collection.ts";

/** In a worker a forced collection can interrupt one of the panel's polls, and spares what that has looked at. */
const FORCED_ATTEMPTS = 4;
const INVITATIONS = 10;
const INVITATION_GAP_MS = 200;

async function invite(client: ProbeClient): Promise<void> {
  await client.call("inviteGc", {});
  await pause(INVITATION_GAP_MS);
}

/** Goes on until the probe has seen an object die, or the attempts run out. */
export async function collectGarbage(
  { send, withDebugger }: PageContext,
  forced: ForcedCollection,
): Promise<void> {
  const client = new ProbeClient(send);
  const { gcEpoch } = await client.call("page", {});
  const untilSeen = async (attempts: number, collect: () => Promise<void>): Promise<void> => {
    for (let attempt = 0; attempt < attempts; attempt++) {
      await collect();
      if ((await client.call("page", {})).gcEpoch > gcEpoch) return;
    }
  };
  await withDebugger((cdp) => untilSeen(FORCED_ATTEMPTS, () => forced.run(cdp, client))).catch(() =>
    untilSeen(INVITATIONS, () => invite(client)),
  );
}
