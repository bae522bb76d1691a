import type { Preview } from "../../core/protocol/values.ts";
import { isObject, quietly } from "../base/intrinsics.ts";
import { brandOf, isNativeKind } from "./brands.ts";
import { handleFor } from "./handles.ts";
import { isConnected, isElement } from "./nodes.ts";
import { textOf } from "./preview.ts";
import { indexedLength } from "./reflection.ts";

function objectType(value: object): Preview["type"] {
  if (typeof value === "function") return "function";
  const brand = brandOf(value);
  if (brand === "node") return isElement(value) ? "element" : "node";
  if (brand === "weakref") return brand;
  if (isNativeKind(brand)) return "collection";
  return indexedLength(value) === undefined ? "object" : "array";
}

export function preview(value: unknown): Preview {
  const text = textOf(value);
  if (!isObject(value)) return { type: value === null ? "null" : (typeof value as Preview["type"]), text };
  const type = quietly(() => objectType(value)) ?? "object";
  const isNode = type === "element" || type === "node";
  return {
    type,
    text,
    handle: handleFor(value),
    detached: isNode ? quietly(() => !isConnected(value)) : undefined,
  };
}

/** For what a WeakRef pointed at. */
export function previewTarget(target: unknown): Preview {
  return target === undefined ? { type: "collected", text: "(collected)" } : preview(target);
}
