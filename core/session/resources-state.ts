import type { ProbeClient } from "../protocol/probe-client.ts";
import type { ResourceSite } from "../protocol/resources.ts";

export interface ResourcesState {
  sites: readonly ResourceSite[];
}

export async function pullResources(client: ProbeClient): Promise<ResourcesState> {
  return { sites: await client.finish("resources", { restart: true }) };
}
