import type { Finding } from "../findings/finding.ts";
import { plural } from "../findings/wording.ts";
import type { InstanceSummary } from "../protocol/collections.ts";
import type { Rule } from "./rule.ts";
import { holdsStrongly, whereabouts } from "./site-suspicion.ts";

/** A start-up or a warm-up fills a collection in a few quick bursts; a leak goes on. */
const FEWEST_RISES = 8;
const SHORTEST_GROWTH_MS = 2_000;
const FEWEST_ENTRIES = 20;
/** A cache that takes new entries and stays the same size has reached its bound. */
const MOST_STALLS = 2;
/** A library's caches gain a key for each kind of component or style, as each is first shown. */
const FEWEST_INSIDE_DEPENDENCY = 100;
/** Their tables of modules fill as each route is first loaded. */
const BUNDLER = /^(?:webpack|turbopack|vite)$/;

export function keepsGrowing(instance: InstanceSummary): boolean {
  return (
    instance.rises >= FEWEST_RISES &&
    instance.growingFor >= SHORTEST_GROWTH_MS &&
    instance.size >= Math.max(FEWEST_ENTRIES, instance.peak * 0.8) &&
    instance.stalls <= MOST_STALLS
  );
}

/** Dead WeakRefs have a rule of their own, and living ones keep nothing alive. */
function holdsWeakRefs({ contents }: InstanceSummary): boolean {
  return contents !== null && contents.weakRefs * 2 > contents.scanned;
}

/** A registry of services or components, keyed by their classes and by tokens, fills only as far as the program goes. */
function isKeyedByCode({ contents }: InstanceSummary): boolean {
  return contents !== null && (contents.codeKeys ?? 0) * 3 > contents.scanned;
}

/** Whose code a collection is shows only once its stacks are mapped, so this judges the finished finding. */
export function mayBeWarmingUp({ kind, ownership, count, createdAt, grownAt }: Finding): boolean {
  if (kind !== "growing-collection") return false;
  const isBundlers = BUNDLER.test((createdAt ?? grownAt)?.package ?? "");
  return isBundlers || (ownership?.code === "dependency" && count < FEWEST_INSIDE_DEPENDENCY);
}

/** Maps and Sets that pass their own peak again and again. */
export const growingCollections: Rule = ({ collections }) =>
  collections.sites.filter(holdsStrongly).flatMap((site) => {
    const instance = site.notable.find(
      (notable) => keepsGrowing(notable) && !holdsWeakRefs(notable) && !isKeyedByCode(notable),
    );
    if (!instance) return [];
    const seconds = Math.round(instance.growingFor / 1000);
    return {
      ...whereabouts(site, instance),
      kind: "growing-collection",
      evidence: `keeps growing: it rose ${instance.rises} times in ${seconds} s, to ${plural(instance.size, "entry", "entries")}`,
      remedy: "",
      count: instance.size,
      role: "holder",
      awaitsGc: !instance.settled,
    };
  });
