import { CAPS } from "../../core/protocol/wire.ts";
import { isAtCap } from "../base/caps.ts";
import { List } from "../base/containers.ts";
import { checkGcEpoch, gcEpoch } from "../base/gc-epoch.ts";
import { type Binding, LOADED } from "./bindings.ts";
import { examine, isSpent, noteBusy } from "./faults.ts";
import { release } from "./holdings.ts";

/** Text and holdings count against the cap by the memory that they take. */
export const CHARACTERS_PER_BINDING = 150;
export const BINDINGS_PER_HOLDING = 3;
const WEIGHT_AFTER_SWEEP = CAPS.bindings * 0.75;

/** The bindings that are inspected, oldest first. A sweep replaces the list, and never changes it. */
export let table = new List<Binding>();
let weight = 0;
let sweptEpoch = 0;

function weightOf({ holdings, label, options }: Binding): number {
  const characters = label.length + (options?.length ?? 0);
  return 1 + (holdings?.length ?? 0) * BINDINGS_PER_HOLDING + characters / CHARACTERS_PER_BINDING;
}

function forget(binding: Binding): void {
  binding.isRetired = true;
  binding.holdings?.forEach(release);
  binding.holdings = undefined;
}

/** Its faults stay in its directive's counts. */
function retire(binding: Binding): void {
  examine(binding, binding.directive.settled);
  forget(binding);
}

export function retireIfSpent(binding: Binding): void {
  if (binding.isRetired || !isSpent(binding)) return;
  if (binding.state === LOADED) {
    binding.directive.live--;
    if (binding.isUnsure) binding.directive.lost++;
  }
  retire(binding);
}

/* The loops are written out: the engine has no fast `filter` or `some` for a List, and a burst sweeps often. */

/** Drops the retired bindings from the list. */
export function compact(): void {
  const kept = new List<Binding>();
  weight = 0;
  for (let index = 0; index < table.length; index++) {
    const binding = table[index] as Binding;
    if (binding.isRetired) continue;
    kept[kept.length] = binding;
    weight += weightOf(binding);
  }
  table = kept;
}

function evict(
  drop: (binding: Binding) => void,
  isEligible: (binding: Binding) => boolean,
  until: number,
): void {
  for (let index = 0; index < table.length && weight > until; index++) {
    const binding = table[index] as Binding;
    if (binding.isRetired || !isEligible(binding)) continue;
    weight -= weightOf(binding);
    drop(binding);
  }
}

/** It ended with nothing running, and no collection has yet had the chance to show a fault. */
function isUnremarkable({ state, holdings, overAtEpoch }: Binding): boolean {
  return state !== LOADED && !holdings && gcEpoch <= (overAtEpoch ?? gcEpoch);
}

function sweep(): void {
  if (checkGcEpoch() !== sweptEpoch) {
    sweptEpoch = gcEpoch;
    table.forEach(retireIfSpent);
    compact();
    if (weight <= WEIGHT_AFTER_SWEEP) return;
  }
  isAtCap("bindings", CAPS.bindings);
  evict(forget, isUnremarkable, CAPS.bindings / 2);
  evict(retire, ({ state }) => state !== LOADED, WEIGHT_AFTER_SWEEP);
  evict(retire, () => true, WEIGHT_AFTER_SWEEP);
  compact();
}

export function grow(by: number): void {
  weight += by;
  if (weight >= CAPS.bindings) sweep();
}

export function admit(binding: Binding): void {
  grow(1);
  noteBusy();
  table[table.length] = binding;
}
