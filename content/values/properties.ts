import type { ParamsOf, ReplyOf } from "../../core/protocol/methods.ts";
import type { Property } from "../../core/protocol/values.ts";
import { MAX_PAGE_ROWS } from "../../core/protocol/wire.ts";
import { List } from "../base/containers.ts";
import { deref, min, toText } from "../base/intrinsics.ts";
import { isSliceOver, startSlice } from "../base/slices.ts";
import { gatherRows } from "../base/unfinished-rows.ts";
import { brandOf } from "./brands.ts";
import { openHandle } from "./open-handle.ts";
import { clip } from "./preview.ts";
import { behindProxies, isProxy } from "./proxies.ts";
import { indexedLength, keysOf, ownDescriptor } from "./reflection.ts";
import { preview, previewTarget } from "./typed-preview.ts";

interface PropertyList {
  total: number;
  at(index: number): { name: string; value: unknown; shown?: "accessor" | "target" };
}

function targetOnly(value: unknown): PropertyList {
  return { total: 1, at: () => ({ name: "[[Target]]", value, shown: "target" }) };
}

function listProperties(owner: object): PropertyList {
  if (brandOf(owner) === "weakref") return targetOnly(deref(owner as WeakRef<object>));
  const target = behindProxies(owner);
  if (target && isProxy(owner)) return targetOnly(target);
  // Listing a long array's keys would make a string of every index.
  const length = indexedLength(owner);
  const keys = length === undefined || length <= MAX_PAGE_ROWS ? keysOf(owner) : undefined;
  return {
    total: keys?.length ?? length ?? 0,
    at(index) {
      const key = keys?.[index] ?? index;
      const descriptor = ownDescriptor(owner, key);
      const shown = descriptor?.get || descriptor?.set ? "accessor" : undefined;
      return { name: clip(toText(key)), value: descriptor?.value, shown };
    },
  };
}

export function propertyValue(owner: object, index: number): unknown {
  return listProperties(owner).at(index).value;
}

function rowAt({ at }: PropertyList, index: number): Property {
  const { name, value, shown } = at(index);
  if (shown === "accessor") return { name, value: { type: "accessor", text: "(…)" } };
  return { name, value: shown === "target" ? previewTarget(value) : preview(value) };
}

export function firstProperties(owner: object, most: number): Property[] {
  const list = listProperties(owner);
  const rows = new List<Property>();
  while (rows.length < min(list.total, most)) rows.push(rowAt(list, rows.length));
  return rows;
}

export function propertyPage(request: ParamsOf<"properties">): ReplyOf<"properties"> {
  const { handle, offset, limit } = request;
  const list = listProperties(openHandle(handle));
  const wanted = min(list.total - offset, limit, MAX_PAGE_ROWS);
  // Listing very many keys would otherwise use up every slice, and be done again for each row.
  startSlice();
  const rows = gatherRows<Property>(request, (rows) => {
    while (rows.length < wanted) {
      rows.push(rowAt(list, offset + rows.length));
      if (isSliceOver()) break;
    }
    return rows.length >= wanted;
  });
  return rows && { total: list.total, rows };
}
