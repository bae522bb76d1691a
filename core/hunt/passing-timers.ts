import type { ProbeClient } from "../protocol/probe-client.ts";
import { pullResources } from "../session/resources-state.ts";
import type { GrowingResource } from "./probe-counts.ts";

/** The probe counts a loop that has ended by itself for a little over a second. */
const SETTLING_MS = 1_500;

function mayPassSoon({ site }: GrowingResource): boolean {
  return site.kind === "animation-frame" || (site.kind === "timeout" && site.delay < SETTLING_MS);
}

/** Quick cycles overlap their animations and short timeouts. Those that thin out once the cycles stop are no leak. */
export async function withoutPassingTimers(
  resources: GrowingResource[],
  client: ProbeClient,
  lastCycleAt: number,
): Promise<GrowingResource[]> {
  if (!resources.some(mayPassSoon)) return resources;
  await new Promise((resolve) => setTimeout(resolve, lastCycleAt + SETTLING_MS - Date.now()));
  const { sites } = await pullResources(client);
  const lasts = ({ site }: GrowingResource): boolean =>
    sites.some(({ id, live }) => id === site.id && live >= site.live);
  return resources.filter((resource) => !mayPassSoon(resource) || lasts(resource));
}
