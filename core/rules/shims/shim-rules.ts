import type { Shim, ShimUse } from "../../protocol/shims.ts";
import { FEWEST_PILED } from "../../protocol/shims-limits.ts";
import type { PageState } from "../../session/page-state.ts";
import { keepsGrowing } from "../growing-collections.ts";
import type { Rule, Suspicion } from "../rule.ts";
import { deadRefPiles, deadWeakRefs } from "./dead-weak-refs.ts";
import { DESIGNS } from "./designs.ts";
import { keptElements, keptKeys, orphanedValues, outlivingValues } from "./shim-suspicions.ts";

/** Fewer are usually kept on purpose, or left once by a library's own start-up. */
const FEWEST_AT_FAULT = 5;

/** How many of its entries are suspected. */
export function faultsIn({ detached, orphaned, outliving, piled }: ShimUse): number {
  return detached + orphaned + outliving + (piled >= FEWEST_PILED ? piled : 0);
}

function atFault(shim: Shim, use: ShimUse): Suspicion {
  const { keeper } = DESIGNS[shim.design];
  if (keeper === "map") return keptElements(shim, use);
  return keeper === "cache" ? orphanedValues(shim, use) : outlivingValues(shim, use);
}

function hasArrays({ design }: Shim): boolean {
  return design === "parallel-arrays" || design === "buckets";
}

function eachUse(state: PageState, judge: (shim: Shim, use: ShimUse) => Suspicion | null): Suspicion[] {
  const all = state.shims.shims.flatMap((shim) => shim.uses.flatMap((use) => judge(shim, use) ?? []));
  // A library may keep several caches for the same keys, as jQuery 2 does for data and for events.
  return all.map((suspicion) => {
    const first = all.find(({ kind, name }) => kind === suspicion.kind && name === suspicion.name);
    const isSibling = suspicion.kind === "shim-orphaned-values" && first !== suspicion;
    return isSibling ? { ...suspicion, role: "held" } : suspicion;
  });
}

/** Keys that only a shim keeps, values orphaned in a cache, and values that outlive their map. */
const leakingShims: Rule = (state) =>
  eachUse(state, (shim, use) => {
    const faults = faultsIn(use);
    // Marks from before its maps were found are the same leak, told less well.
    if (use.piled > 0 && shim.uses.some(({ outliving }) => outliving >= FEWEST_AT_FAULT)) return null;
    if (faults >= FEWEST_AT_FAULT) return atFault(shim, use);
    // Only an element shows that the page is done with it. Of other keys, growth is all there is to see.
    const site = state.collections.sites.find(({ id }) => id === use.site);
    const growing = hasArrays(shim) ? site?.notable.find(keepsGrowing) : undefined;
    if (growing) return { ...keptKeys(shim, use), awaitsGc: !growing.settled };
    return faults + use.unsettled >= FEWEST_AT_FAULT ? { ...atFault(shim, use), awaitsGc: true } : null;
  });

/** What each shim and each map of WeakRefs keeps, however little, for a hunt to compare between cycles. */
export function measureShims(state: PageState): Suspicion[] {
  const kept = eachUse(state, (shim, use) => {
    if (hasArrays(shim) && use.detached * 2 < use.keys) return keptKeys(shim, use);
    return atFault(shim, use);
  });
  return [...kept, ...deadRefPiles(state).map(({ suspicion }) => suspicion)].filter(({ count }) => count > 0);
}

export const shimRules: Rule[] = [leakingShims, deadWeakRefs];
