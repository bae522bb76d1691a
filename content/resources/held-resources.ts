import type { ResourceKind } from "../../core/protocol/resources.ts";
import { List } from "../base/containers.ts";
import { bare } from "../base/intrinsics.ts";
import { referent } from "../base/weak-refs.ts";
import { ownKey } from "./closables.ts";
import { callbackOf, objectOf } from "./contents.ts";
import { type Acquisition, isHeld, ledger } from "./ledger.ts";
import { siteOf } from "./sites.ts";
import type { Timer } from "./timers.ts";

/** What the browser keeps for one acquisition, for a deep scan to start from. It holds page objects strongly. */
export interface HeldResource {
  /** The id of its `ResourceSite`. */
  row: number;
  /** For a listener on a worker, socket or the like: the row of that. */
  targetRow: number | undefined;
  kind: ResourceKind;
  callback: object | undefined;
  /** The event target, the observed node, the parent, the sheet, or a cell's target. */
  target: object | undefined;
  /** The observer, node, rule, worker, socket or the like. */
  resource: object | undefined;
  delay: number | undefined;
  stack: string;
}

function describe(acquisition: Acquisition): HeldResource {
  const target = referent(acquisition.target);
  const resource = objectOf(acquisition);
  const carrier = target && !resource ? ledger.get(ownKey(target)) : undefined;
  return bare({
    row: siteOf(acquisition).id,
    targetRow: carrier && siteOf(carrier).id,
    kind: acquisition.resource.kind,
    callback: callbackOf(acquisition),
    target: target === resource ? undefined : target,
    resource,
    delay: (acquisition as Timer).delay,
    stack: acquisition.stack,
  });
}

/** Oldest first. */
export function heldResources(): List<HeldResource> {
  const held = new List<Acquisition>();
  ledger.forEach((acquisition) => void (isHeld(acquisition) && held.push(acquisition)));
  return held.sort((a, b) => a.at - b.at).map(describe);
}
