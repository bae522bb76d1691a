import type { Cdp } from "../host.ts";
import type { ProbeClient } from "../protocol/probe-client.ts";

interface Remote {
  objectId?: string;
}

/** The first form needs no `Object`, which the page may have replaced. */
export const OBJECT_PROTOTYPE = "({}).__proto__ ?? Object.prototype";

/** Collects garbage, and answers with the id of an array of all that inherits from the value of `prototype`. */
export async function queryObjects(
  cdp: Cdp,
  client: ProbeClient,
  prototype: string,
  objectGroup: string,
): Promise<string | undefined> {
  const params = { expression: prototype, contextId: cdp.contextId, objectGroup, silent: true };
  const { result } = await cdp.send<{ result: Remote }>("Runtime.evaluate", params);
  try {
    await client.call("plugTables", {});
    const query = { prototypeObjectId: result.objectId, objectGroup };
    return (await cdp.send<{ objects: Remote }>("Runtime.queryObjects", query)).objects.objectId;
  } finally {
    await client.call("unplugTables", {}).catch(() => undefined);
  }
}
