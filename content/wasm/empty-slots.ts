import type { Handlers } from "../../core/protocol/methods.ts";
import type { wasmMethods } from "../../core/protocol/wasm.ts";
import { PROBE_GLOBAL, type ProbeApi } from "../../core/protocol/wire.ts";
import { List, listFrom, SafeSet } from "../base/containers.ts";
import { type AnyFunction, apply, dataOf, ownKeys, quietly, root } from "../base/intrinsics.ts";
import { Refusal } from "../base/refusal.ts";
import { type Ref, referent, weakly } from "../base/weak-refs.ts";
import type { Toolkit } from "../toolkit.ts";
import { getSlot, Instance, Module, setSlot, slotCount } from "./table-sources.ts";

/*
 * In Chromium 156, listing the heap crashes the tab if a table of functions that scripts can reach has an empty slot,
 * as every table of Emscripten's has. So those slots are plugged meanwhile, with a function that traps as they do.
 */

type Index = number | bigint;

/** `(module (func (export "f") unreachable))` */
const TRAPPING_MODULE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 7, 5, 1, 1, 102, 0, 0, 10, 5, 1, 3, 0, 0, 11,
];

let trap: unknown;
/** Weakly, since a client that dies during a listing never unplugs them. */
const plugged = new List<{ ref: Ref; index: Index }>();

function makeTrap(): unknown {
  const module = new (Module as typeof WebAssembly.Module)(new Uint8Array(TRAPPING_MODULE));
  return new (Instance as typeof WebAssembly.Instance)(module).exports.f;
}

function slotOf(table: object, index: Index): unknown {
  return apply(getSlot as AnyFunction, table, [index]);
}

/** Answers whether the table takes such a value. */
function put(table: object, index: Index, value: unknown): boolean {
  return quietly(() => apply(setSlot as AnyFunction, table, [index, value]) === undefined) ?? false;
}

/** The frames of one origin share a heap. */
function addTablesIn(frame: object, tables: SafeSet<object>): void {
  const addIfTable = (value: unknown): void => {
    if (typeof value === "object" && quietly(() => slotCount(value)) !== undefined)
      tables.add(value as object);
  };
  const toolkit = quietly(() => (dataOf(frame, PROBE_GLOBAL) as ProbeApi).toolkit as Toolkit);
  toolkit?.tableSources?.forEach((_, source) => {
    addIfTable(source);
    for (const key of listFrom(ownKeys(source))) addIfTable(dataOf(source, key));
  });
  for (let index = 0; ; index++) {
    const child = quietly(() => dataOf(frame, index));
    if (!child) return;
    addTablesIn(child, tables);
  }
}

function plug(table: object): void {
  const count = slotCount(table);
  const ref = weakly(table);
  // A 64-bit table is indexed by bigints.
  for (let index: Index = typeof count === "bigint" ? 0n : 0; index < count; index++) {
    if (slotOf(table, index) !== null) continue;
    // One that takes a number is not of functions. Its null is JavaScript's own, which is harmless.
    if (put(table, index, 0) && put(table, index, null)) return;
    trap ??= quietly(makeTrap);
    if (!trap || !put(table, index, trap))
      throw new Refusal("The page has a WebAssembly table on which listing the heap would crash the tab.");
    plugged.push({ ref, index });
  }
}

export const wasmHandlers: Handlers<typeof wasmMethods> = {
  plugTables() {
    const tables = new SafeSet<object>();
    // A frame in a shadow tree is not among its parent's.
    addTablesIn(root, tables);
    if (root.document && root.top) addTablesIn(root.top, tables);
    tables.forEach(plug);
    return null;
  },

  unplugTables() {
    for (const { ref, index } of plugged.splice(0)) {
      const table = referent(ref);
      if (table && slotOf(table, index) === trap) put(table, index, null);
    }
    return null;
  },
};
