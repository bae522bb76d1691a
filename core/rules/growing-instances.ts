import { plural } from "../findings/wording.ts";
import type { Site } from "../session/collections-state.ts";
import type { Rule } from "./rule.ts";
import { whereabouts } from "./site-suspicion.ts";

const FEWEST_RISES = 5;
const FEWEST_GAINED = 20;

function gainedOverCollections({ survivors }: Site): number {
  const recent = survivors.slice(-FEWEST_RISES - 1).map(({ live }) => live);
  const rising = recent.every((live, index) => live > (recent[index - 1] ?? -1));
  return rising && recent.length > FEWEST_RISES ? Math.max(...recent) - Math.min(...recent) : 0;
}

/** Sites where more instances outlive each garbage collection than the one before. */
export const growingInstances: Rule = ({ collections }) =>
  collections.sites
    .filter((site) => !site.estimated && gainedOverCollections(site) >= FEWEST_GAINED)
    .map((site) => ({
      ...whereabouts(site, site.notable[0]),
      kind: "growing-instances",
      evidence: `has ${plural(site.settledLive, "living instance")}, more after each of the last ${FEWEST_RISES} garbage collections. A hunt finds what keeps them`,
      remedy: "",
      count: site.settledLive,
      unproven: site.live - site.settledLive,
      role: "held",
    }));
