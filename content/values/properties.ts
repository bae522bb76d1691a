import type { Property } from "../../core/protocol/values.ts";
import { MAX_PAGE_ROWS } from "../../core/protocol/wire.ts";
import { List } from "../base/containers.ts";
import { deref, min, toText } from "../base/intrinsics.ts";
import { brandOf } from "./brands.ts";
import { clip, preview, previewTarget } from "./preview.ts";
import { behindProxies, isProxy } from "./proxies.ts";
import { indexedLength, keysOf, ownDescriptor } from "./reflection.ts";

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

export function propertyPage(
  owner: object,
  offset: number,
  limit: number,
): { total: number; rows: Property[] } {
  const { total, at } = listProperties(owner);
  const rows = new List<Property>();
  for (let index = offset; index < min(total, offset + min(limit, MAX_PAGE_ROWS)); index++) {
    const { name, value, shown } = at(index);
    if (shown === "accessor") rows.push({ name, value: { type: "accessor", text: "(…)" } });
    else rows.push({ name, value: shown === "target" ? previewTarget(value) : preview(value) });
  }
  return { total, rows };
}
