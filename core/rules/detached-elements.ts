import { code, formatCount, plural } from "../findings/wording.ts";
import type { Contents, InstanceSummary } from "../protocol/collections.ts";
import type { Site } from "../session/collections-state.ts";
import type { Rule, Suspicion } from "./rule.ts";
import { holdsStrongly, whereabouts } from "./site-suspicion.ts";

/** Fewer are usually kept on purpose: a closed dialog, a template, the last focused element. */
const FEWEST_IN_ONE = 3;
const FEWEST_SPREAD = 10;

function detachedIn({ contents }: InstanceSummary): number {
  return contents ? contents.detachedKeys + contents.detachedValues + contents.detachedWithin : 0;
}

function remedyFor(site: Site, contents: Contents): string {
  if (contents.detachedKeys === 0) return "Delete the entry when its element is removed.";
  return `Delete the entry on teardown, or use a Weak${site.kind}.`;
}

function inOneInstance(site: Site, instance: InstanceSummary, contents: Contents): Suspicion {
  const count = detachedIn(instance);
  const atLeast = contents.scanned < instance.size ? "at least " : "";
  const tag = contents.detachedTag === null ? "" : `${code(`<${contents.detachedTag}>`)} `;
  return {
    ...whereabouts(site, instance),
    kind: "detached-elements",
    evidence: `keeps ${atLeast}${formatCount(count)} removed ${tag}elements alive`,
    remedy: remedyFor(site, contents),
    count,
    role: "holder",
    awaitsGc: contents.detachedSurvived < FEWEST_IN_ONE,
  };
}

function acrossInstances(site: Site, instance: InstanceSummary): Suspicion {
  const proven = site.detachedSurvived >= FEWEST_SPREAD;
  return {
    ...whereabouts(site, instance),
    kind: "detached-elements",
    evidence: `keeps ${formatCount(site.detachedSurvived)} removed elements alive across ${plural(site.live, site.kind)}`,
    remedy: `Release the object that owns each ${site.kind} when its element is removed. A hunt finds what holds it.`,
    count: site.detachedSurvived,
    unproven: site.detachedFresh,
    role: "held",
    awaitsGc: !proven,
  };
}

/** Maps and Sets whose keys or values are elements that left the document. */
export const detachedElements: Rule = ({ collections }) =>
  collections.sites.filter(holdsStrongly).flatMap((site) => {
    const total = site.detachedSurvived + site.detachedFresh;
    const [worst] = site.notable.toSorted((a, b) => detachedIn(b) - detachedIn(a));
    if (!worst?.contents) return [];
    // A few in each of many instances point at whatever holds the instances.
    const concentrated = detachedIn(worst) >= FEWEST_IN_ONE && detachedIn(worst) * 4 >= total;
    if (concentrated) return inOneInstance(site, worst, worst.contents);
    return total >= FEWEST_SPREAD ? acrossInstances(site, worst) : [];
  });
