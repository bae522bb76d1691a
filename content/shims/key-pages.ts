import type { ParamsOf, ReplyOf } from "../../core/protocol/methods.ts";
import type { ShimKey } from "../../core/protocol/shims.ts";
import { MAX_PAGE_ROWS } from "../../core/protocol/wire.ts";
import { List } from "../base/containers.ts";
import { min } from "../base/intrinsics.ts";
import { referent } from "../base/weak-refs.ts";
import { ownValue } from "../values/reflection.ts";
import { preview } from "../values/typed-preview.ts";
import { type Entry, type Store, stores } from "./records.ts";

function rowOf({ mark, owner }: Store, id: number | string, entry: Entry): ShimKey {
  const key = referent(entry.key);
  const value = mark ? ownValue(referent(owner), id) : referent(entry.value);
  return {
    key: key
      ? preview(key)
      : { type: entry.fault ? "collected" : "undefined", text: entry.label ?? `id ${id}` },
    value: value === undefined ? undefined : preview(value),
    fault: entry.fault,
    seenAt: entry.seenAt,
    addStack: entry.stack,
  };
}

export function keyPage({ shim, suspected, offset, limit }: ParamsOf<"shimKeys">): ReplyOf<"shimKeys"> {
  const rows = new List<ShimKey>();
  let total = 0;
  stores.forEach((store) => {
    if (store.shim.facts.id !== shim) return;
    store.entries.forEach((entry, id) => {
      if (suspected && !entry.fault) return;
      if (total++ >= offset && rows.length < min(limit, MAX_PAGE_ROWS)) rows.push(rowOf(store, id, entry));
    });
  });
  return { total, rows };
}
