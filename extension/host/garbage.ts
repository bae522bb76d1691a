import type { Cdp, PageContext } from "../../core/host.ts";
import { ProbeClient } from "../../core/protocol/probe-client.ts";
import { BROWSER } from "../browser-name.ts";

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

async function invite({ send }: PageContext): Promise<void> {
  const client = new ProbeClient(send);
  const { gcEpoch } = await client.call("page", {});
  for (let round = 0; round < INVITATIONS; round++) {
    await client.call("inviteGc", {});
    await new Promise((resolve) => setTimeout(resolve, INVITATION_GAP_MS));
    if ((await client.call("page", {})).gcEpoch > gcEpoch) return;
  }
}

export function collectGarbage(context: PageContext): Promise<void> {
  return BROWSER === "chromium" ? context.withDebugger(force).catch(() => invite(context)) : invite(context);
}
