import { disguiseFunction } from "../base/disguise.ts";
import { EnumerableWeakMap } from "../base/enumerable-weak-map.ts";
import { type AnyFunction, apply, define, descriptorOf, getterOf, root } from "../base/intrinsics.ts";
import { watchConstructions } from "../resources/calls.ts";

/** The tables that scripts have made, and each instance's exports. `empty-slots.ts` says what they are wanted for. */
export const tableSources = new EnumerableWeakMap<object, null>();

const wasm: Partial<typeof WebAssembly> = root.WebAssembly ?? {};
export const { Instance, Module, Table } = wasm;
export const { get: getSlot, set: setSlot } = (Table?.prototype ?? wasm) as Record<string, AnyFunction>;
export const slotCount = getterOf<number | bigint>(Table?.prototype, "length");

/** However an instance is made, its user asks for its exports. */
export function watchWasmTables(): void {
  const { prototype } = Instance as typeof WebAssembly.Instance;
  const native = descriptorOf(prototype, "exports")?.get as AnyFunction;
  const { get } = {
    get(this: unknown): object {
      const made = apply(native, this, []);
      if (!tableSources.has(made)) note(made);
      return made;
    },
  };
  define(prototype, "exports", { get: disguiseFunction(get, native) });
  watchConstructions("Table", note, wasm);
}

function note(source: object): void {
  // Now and then, or a page that makes instances without end would fill the list with dead ones.
  if (tableSources.slotCount % 100 === 99) tableSources.prune();
  tableSources.set(source, null);
}
