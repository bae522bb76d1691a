import type { Cdp } from "../host.ts";
import type { ProbeClient } from "../protocol/probe-client.ts";
import { OBJECT_PROTOTYPE, queryObjects } from "./query-objects.ts";

/* Finds the shim stores that only a debugger can reach, and hands them to the probe. */

interface Remote {
  objectId?: string;
  subtype?: string;
  description?: string;
  value?: unknown;
}

interface Slot {
  name: string;
  value?: Remote;
}

interface Slots {
  result: Slot[];
  internalProperties?: Slot[];
  privateProperties?: Slot[];
}

const OBJECT_GROUP = "keyhole-shims";

function slotsOf(cdp: Cdp, remote: Remote | undefined): Promise<Slots> {
  const objectId = remote?.objectId;
  if (!objectId) return Promise.resolve({ result: [] });
  return cdp.send<Slots>("Runtime.getProperties", { objectId, ownProperties: true });
}

function named(slots: readonly Slot[] | undefined, name: string): Remote | undefined {
  return slots?.find((slot) => slot.name === name)?.value;
}

function itemsOf({ result }: Slots): Remote[] {
  return result.flatMap(({ name, value }) => (/^\d+$/.test(name) && value ? value : []));
}

async function callOn(
  cdp: Cdp,
  objectId: string | undefined,
  source: string,
  args: object[],
): Promise<Remote> {
  const { result, exceptionDetails } = await cdp.send<{ result: Remote; exceptionDetails?: unknown }>(
    "Runtime.callFunctionOn",
    { objectId, functionDeclaration: source, arguments: args, objectGroup: OBJECT_GROUP, silent: true },
  );
  if (exceptionDetails) throw new Error("The page's built-ins are too altered to search it for shims.");
  return result;
}

/** Two arrays of one length, the keys first: of the two, `has` needs only the keys. */
function parallelArrays(variables: readonly Slot[], sourceOfHas: string): [Slot, Slot] | null {
  const arrays = variables.filter(
    ({ value }) => value?.subtype === "array" && value.description !== "Array(0)",
  );
  const words = sourceOfHas.split(/[^\w$#]+/);
  for (const first of arrays) {
    const second = arrays.find(
      (other) => other !== first && other.value?.description === first.value?.description,
    );
    if (second)
      return words.includes(second.name) && !words.includes(first.name) ? [second, first] : [first, second];
  }
  return null;
}

/** Looks for a map's arrays in its private fields, and in the closure that its own `has` was made in. */
async function openUp(cdp: Cdp, store: Remote): Promise<void> {
  const map = await slotsOf(cdp, named((await slotsOf(cdp, store)).result, "holder"));
  const has = named(map.result, "has");
  const inherited = named((await slotsOf(cdp, named(map.internalProperties, "[[Prototype]]"))).result, "has");
  const scopes = await slotsOf(cdp, named((await slotsOf(cdp, has)).internalProperties, "[[Scopes]]"));
  const closure = itemsOf(scopes).find(({ description }) => /^(Closure|Block)/.test(description ?? ""));
  const variables = [...(map.privateProperties ?? []), ...(await slotsOf(cdp, closure)).result];
  const arrays = parallelArrays(variables, (has ?? inherited)?.description ?? "");
  if (!arrays) return;
  const [keys, values] = arrays;
  await callOn(
    cdp,
    store.objectId,
    "function (a, n, v) { this.array = a; this.variable = n; this.values = v }",
    [{ objectId: keys.value?.objectId }, { value: keys.name }, { objectId: values.value?.objectId }],
  );
}

/**
 * Afterwards the stores are rows of `PageState.shims` like any other. `script` is content/shims/private-stores.ts
 * as a page script; `objects` is the id of a `queryObjects(Object.prototype)` result, if the caller has one.
 */
export async function findPrivateStores(
  cdp: Cdp,
  client: ProbeClient,
  script: string,
  objects?: string,
): Promise<void> {
  const marks = (await client.finish("shims", {})).flatMap(({ design, mark, field }) =>
    design === "central-cache" && mark !== undefined && field === undefined ? mark : [],
  );
  try {
    const source = `function (marks) { return ${script}.findCandidates(this, marks) }`;
    const everyObject = objects ?? (await queryObjects(cdp, client, OBJECT_PROTOTYPE, OBJECT_GROUP));
    const found = await callOn(cdp, everyObject, source, [{ value: marks }]);
    const { result } = await slotsOf(cdp, found);
    await Promise.all(
      itemsOf(await slotsOf(cdp, named(result, "opaque"))).map((store) => openUp(cdp, store)),
    );
    await client.call("adoptShims", { handle: Number(named(result, "handle")?.value) });
  } finally {
    await cdp.send("Runtime.releaseObjectGroup", { objectGroup: OBJECT_GROUP }).catch(() => undefined);
  }
}
