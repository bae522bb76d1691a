import { DROPPED_KEYS, FEW_KEYS } from "../../core/audit/limits.ts";
import type { Survival, Tally } from "../../core/audit/protocol.ts";
import type { Implementation } from "./implementation.ts";
import { type Batch, type Ledger, Trail } from "./ledger.ts";
import type { Work } from "./slices.ts";

/** Weak references to what each trial let go of. */
export type Witnesses = Record<keyof Survival, WeakRef<object>[]>;

export function noWitnesses(): Witnesses {
  return { keys: [], values: [], cyclicKeys: [], valuesWithMap: [] };
}

function addAndDropKey(
  { put }: Implementation,
  { store, keys }: Batch,
  key: object,
  value: object,
): WeakRef<object> {
  put(store, key, value);
  keys.push(Trail.to(key));
  return new WeakRef(key);
}

export function* plant(implementation: Implementation, ledger: Ledger, witnesses: Witnesses): Work<null> {
  const { makeKey, put } = implementation;
  const living = ledger.open();
  for (let index = 0; index < DROPPED_KEYS; index++) {
    const value = {};
    witnesses.keys.push(addAndDropKey(implementation, living, makeKey(), value));
    witnesses.values.push(new WeakRef(value));
    yield index / DROPPED_KEYS;
  }
  const cyclic = ledger.open();
  const doomed = ledger.open();
  for (let index = 0; index < FEW_KEYS; index++) {
    const key = makeKey();
    witnesses.cyclicKeys.push(addAndDropKey(implementation, cyclic, key, { key }));
    const livingKey = makeKey();
    const value = {};
    doomed.keys.push(livingKey);
    put(doomed.store, livingKey, value);
    witnesses.valuesWithMap.push(new WeakRef(value));
    yield 1;
  }
  doomed.store = Trail.to(doomed.store);
  return null;
}

function tally(refs: WeakRef<object>[]): Tally {
  return { made: refs.length, freed: refs.filter((ref) => ref.deref() === undefined).length };
}

export function countSurvivors({ keys, values, cyclicKeys, valuesWithMap }: Witnesses): Survival {
  return {
    keys: tally(keys),
    values: tally(values),
    cyclicKeys: tally(cyclicKeys),
    valuesWithMap: tally(valuesWithMap),
  };
}
