import type { Handlers } from "../../core/protocol/methods.ts";
import type { PrivateStore, Shim, ShimUse, shimMethods } from "../../core/protocol/shims.ts";
import { List, listFrom } from "../base/containers.ts";
import { quietly } from "../base/intrinsics.ts";
import { referent, weakly } from "../base/weak-refs.ts";
import { handleFor, identityOf } from "../values/handles.ts";
import { openHandle } from "../values/open-handle.ts";
import { clip } from "../values/preview.ts";
import { cacheStore, holders, noteId } from "./central-caches.ts";
import { keyPage } from "./key-pages.ts";
import { arrayStore } from "./recognition.ts";
import { shims, storeOf, stores } from "./records.ts";
import { checkGlobals } from "./replaced-globals.ts";
import { inspect, search } from "./search.ts";
import { survey, type Tallies } from "./survey.ts";

let surveying = false;

function rowsOf(tallies: Tallies): Shim[] {
  const rows = new List<Shim>();
  shims.forEach((shim) => {
    const uses = new List<ShimUse>();
    tallies.get(shim)?.forEach(({ use }) => {
      if (use.instances + use.keys > 0) uses.push(use);
    });
    const definition = referent(shim.definition);
    if (shim.watched || uses.length > 0) {
      rows.push({ ...shim.facts, definition: definition && handleFor(definition), uses });
    }
  });
  return rows;
}

function adopt({ holder, array, values, variable, mark, marked }: PrivateStore): void {
  if (mark && marked) {
    holders.set(mark, holders.get(mark) ?? { ref: weakly(holder), path: undefined });
    for (const key of listFrom(marked)) noteId(key, mark, "");
    const store = cacheStore(mark);
    if (store) store.complete = true;
    return;
  }
  inspect(holder);
  const store = array && arrayStore(holder, "", undefined, array);
  if (!store) return;
  if (values) storeOf.set(values, store);
  store.shim.facts.field ??= variable && clip(variable);
}

export const shimHandlers: Handlers<typeof shimMethods> = {
  shims() {
    checkGlobals();
    surveying ||= search();
    const tallies = surveying && survey();
    if (!tallies) return null;
    surveying = false;
    return rowsOf(tallies);
  },

  shimKeys: keyPage,

  shimOwning({ handle }) {
    const value = openHandle(handle);
    let owner = storeOf.get(value);
    stores.forEach((store) => {
      if (store.entries.get(identityOf(value) ?? 0)?.fault) owner ??= store;
    });
    return owner?.shim.facts.id ?? null;
  },

  adoptShims({ handle }) {
    for (const found of listFrom(openHandle(handle) as PrivateStore[])) quietly(() => adopt(found));
    return null;
  },
};
