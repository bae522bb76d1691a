import type { ConcludeTask } from "../../../core/hunt/deep-protocol.ts";
import { gainOf } from "../../../core/hunt/series.ts";
import type { HeldResource } from "../../resources/held-resources.ts";
import { List, listOf, listWith, SafeSet } from "../probe-toolkit.ts";
import type { Growth, Scan } from "./detector.ts";

/** The probe counts listeners, timers and the like. The scan only adds what they keep alive. */
export function growthOfResource(
  { id, series, isRoot }: ConcludeTask["resources"][number],
  held: List<HeldResource>,
  { heap }: Scan,
): Growth {
  const gained = new SafeSet<object>();
  const witnesses = new List<object>();
  const standIns = new List<object>();
  const isNew = (value: object | undefined): value is object => !!value && !heap.isOld(value);
  const ifNew = (value: object | undefined): object | undefined => {
    if (!isNew(value)) return undefined;
    gained.add(value);
    return value;
  };
  const ofSite = held.filter(({ row }) => row === id);
  const fresh = ofSite.filter(
    ({ callback, resource, target }) => isNew(callback) || isNew(resource) || isNew(target),
  );
  // More of them are new than were gained where the view that is showing has its own, which are the newest.
  const gain = gainOf(series);
  for (const each of fresh.length > gain ? fresh.slice(0, gain) : ofSite.slice(-gain)) {
    const callback = ifNew(each.callback);
    const resource = ifNew(each.resource);
    const witness = ifNew(each.target) ?? resource ?? callback;
    if (witness) witnesses.push(witness);
    const parent = each.kind === "node" || each.kind === "style-rule" ? each.target : undefined;
    for (const value of listWith(resource ?? callback).concat(listWith(parent))) standIns.push(value);
  }
  // A worker or socket keeps its listeners.
  for (const { targetRow, callback } of held) if (targetRow === id) ifNew(callback);
  return {
    shape: "resource",
    series,
    holder: null,
    gained: listOf(gained),
    witnesses,
    isRoot,
    resource: id,
    standIns,
    samples: new List(),
  };
}
