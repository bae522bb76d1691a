import type { KeyFault, ShimUse } from "../../core/protocol/shims.ts";
import { FEWEST_PILED } from "../../core/protocol/shims-limits.ts";
import { gcEpoch } from "../base/gc-epoch.ts";
import { max } from "../base/intrinsics.ts";
import { referent } from "../base/weak-refs.ts";
import { isDetachedElement, isElement } from "../values/nodes.ts";
import { ownValue } from "../values/reflection.ts";
import { valuesOn } from "./marks.ts";
import type { Entry, Store } from "./records.ts";

/** `gone` is an entry that the shim no longer has. */
export type Verdict = KeyFault | "gone" | undefined;

/** A removed element is garbage until it has outlived a collection. */
function judgeHeldKey(entry: Entry, key: object, use: ShimUse): Verdict {
  const detached = isDetachedElement(key);
  if (detached && !entry.detached) entry.epoch = gcEpoch;
  entry.detached = detached;
  if (detached && entry.epoch < gcEpoch) return "detached";
  if (detached) use.unsettled++;
  return undefined;
}

function judgeCached({ mark, owner }: Store, id: number | string, entry: Entry, use: ShimUse): Verdict {
  const key = referent(entry.key);
  if (mark && (owner ? ownValue(referent(owner), id) : ownValue(key, mark)) === undefined) return "gone";
  if (!key) return entry.key || entry.lost ? "orphaned" : undefined;
  // Without the cache, there is no telling whether the id is still in it.
  if (!owner) return undefined;
  if (entry.epoch === gcEpoch && !isElement(key)) use.unsettled++;
  return judgeHeldKey(entry, key, use);
}

/** What is wrong with an entry, by the way its design keeps keys and values. */
export function judge(store: Store, id: number | string, entry: Entry, use: ShimUse): Verdict {
  const { shim, owner } = store;
  if (shim.facts.design === "central-cache") return judgeCached(store, id, entry, use);
  const key = referent(entry.key);
  if (!key) return "gone";
  if (!shim.facts.mark) return judgeHeldKey(entry, key, use);
  if (owner) {
    if (referent(owner)) return undefined;
    return entry.value && !referent(entry.value) ? "gone" : "outliving";
  }
  const values = valuesOn(key, shim, entry);
  if (values <= 0) return "gone";
  use.piled = max(use.piled, values);
  return values >= FEWEST_PILED ? "piled" : undefined;
}
