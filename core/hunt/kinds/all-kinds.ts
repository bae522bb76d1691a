import type { Shape } from "../deep-protocol.ts";
import type { GrowthKind } from "./growth-kind.ts";
import { holder } from "./holders.ts";
import { buffer, string } from "./large-values.ts";
import { closures, instances, linkedList, removedNodes } from "./object-groups.ts";
import { pendingPromise } from "./pending-promises.ts";
import { plainData } from "./unexplained.ts";
import { wasmMemory } from "./wasm-memories.ts";
import { weakCollection } from "./weak-collections.ts";

/** Resources are worded in core/resources/. */
export const GROWTH_KINDS: Record<Exclude<Shape, "resource">, GrowthKind> = {
  Array: holder,
  Object: holder,
  Map: holder,
  Set: holder,
  WeakMap: weakCollection,
  WeakSet: weakCollection,
  string,
  buffer,
  wasm: wasmMemory,
  promise: pendingPromise,
  list: linkedList,
  closure: closures,
  instance: instances,
  node: removedNodes,
  data: plainData,
};
