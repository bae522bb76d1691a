import { CAPS } from "../../core/protocol/wire.ts";
import { isAtCap } from "../base/caps.ts";
import { List } from "../base/containers.ts";
import { checkGcEpoch, gcEpoch } from "../base/gc-epoch.ts";
import { type Binding, LOADED } from "./bindings.ts";
import { examine, isSpent } from "./faults.ts";
import { release } from "./holdings.ts";

/** A holding counts against the cap as one binding does, and so does this much text. */
export const CHARACTERS_PER_BINDING = 150;
const WEIGHT_AFTER_SWEEP = CAPS.bindings * 0.75;

/** The bindings that are inspected, oldest first. A sweep replaces the list, and never changes it. */
export let table = new List<Binding>();
let weight = 0;
let sweptEpoch = 0;

function weightOf({ holdings, label, options }: Binding): number {
  return 1 + (holdings?.length ?? 0) + (label.length + (options?.length ?? 0)) / CHARACTERS_PER_BINDING;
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
  if (binding.state === LOADED) binding.directive.live--;
  retire(binding);
}

/** Drops the retired bindings from the list. */
export function compact(): void {
  table = table.filter((binding) => !binding.isRetired);
  weight = table.reduce((sum, binding) => sum + weightOf(binding), 0);
}

function evict(drop: (binding: Binding) => void, isEligible: (binding: Binding) => boolean): void {
  table.some((binding) => {
    if (!binding.isRetired && isEligible(binding)) {
      weight -= weightOf(binding);
      drop(binding);
    }
    return weight <= WEIGHT_AFTER_SWEEP;
  });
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
  evict(forget, isUnremarkable);
  if (weight > WEIGHT_AFTER_SWEEP) evict(retire, ({ state }) => state !== LOADED);
  if (weight > WEIGHT_AFTER_SWEEP) evict(retire, () => true);
  compact();
}

export function grow(by: number): void {
  weight += by;
  if (weight >= CAPS.bindings) sweep();
}

export function admit(binding: Binding): void {
  grow(1);
  table.push(binding);
}
