import { listFrom } from "../../base/containers.ts";
import { isObject, max, root } from "../../base/intrinsics.ts";
import { firstKeys, indexedLength, ownValue } from "../../values/reflection.ts";
import { prototypeNamed } from "../calls.ts";
import { Acquisition, acquire, isHeld, ledger, type Resource } from "../ledger.ts";
import { memberOf } from "./natives.ts";
import { huntCalls, huntedKey } from "./until-hunt-ends.ts";

/** Its `target` is the entry, which dies once it is cleared. One without stands for all that went unseen. */
interface Entry extends Acquisition {
  bytes: number;
}

const ENTRY_BYTES = 150;
const SAMPLED_KEYS = 20;
const DEEPEST = 3;
const entriesOfType = memberOf<unknown[]>("Performance", "getEntriesByType");

/** Roughly what a structured clone takes. */
function clonedSize(value: unknown, depth: number): number {
  if (typeof value === "string") return value.length;
  if (!isObject(value) || depth > DEEPEST) return 8;
  const keys = firstKeys(value, SAMPLED_KEYS);
  const sampled = keys.reduce<number>((sum, key) => sum + clonedSize(ownValue(value, key), depth + 1), 0);
  return sampled * max(1, (indexedLength(value) ?? 0) / SAMPLED_KEYS);
}

/** Those made before the hunt, or through a reference to `mark` that was taken before it. */
function unseenOfType(type: string): number {
  let unseen = entriesOfType(root.performance, type).length;
  ledger.forEach((each) => {
    if (each.resource === performanceEntries && each.detail === type && each.target && isHeld(each)) unseen--;
  });
  return max(0, unseen);
}

export const performanceEntries: Resource = {
  kind: "performance-entry",
  watch() {
    for (const type of listFrom(["mark", "measure"])) {
      acquire(new Acquisition(performanceEntries, huntedKey(), type));
      huntCalls(prototypeNamed("Performance"), type, (_, args: unknown[], wrapper, made: object) => {
        const entry = new Acquisition(performanceEntries, huntedKey(), type, made) as Entry;
        entry.bytes = (ENTRY_BYTES + clonedSize(ownValue(args[1], "detail"), 0)) >>> 0;
        if (entry.target) acquire(entry, wrapper);
      });
    }
  },
  measure: (entry: Entry) => (entry.target ? entry : { count: unseenOfType(entry.detail) }),
};
