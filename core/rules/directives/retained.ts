import { plural } from "../../findings/wording.ts";
import type { Fault, Framework } from "../../protocol/directives.ts";
import type { Suspicion } from "../rule.ts";
import {
  type DirectiveFault,
  faultsOf,
  ifEnough,
  isForeign,
  type LeakRule,
  MANY,
  UNLOAD_HOOK,
  whereabouts,
} from "./directive-suspicion.ts";

/** Fewer are usually kept on purpose: the tabs of a view, a closed dialog, the last focused element. */
const FEWEST_TREES = 5;

/** Faults that cut a clean-up short or double its work, and so are the likeliest reason. */
const LIKELY_REASONS: Partial<Record<Fault["kind"], string>> = {
  error: "A callback threw",
  "double-load": "It was loaded twice",
};

function judge(found: DirectiveFault, countsAll: boolean): Suspicion[] {
  const { directive, fault } = found;
  const thing = fault.kind === "retained-element" ? "element" : directive.isComponent ? "instance" : "scope";
  const reason = directive.faults.find(({ kind }) => kind in LIKELY_REASONS);
  const isEnough = (count: number, trees: number): boolean =>
    trees >= FEWEST_TREES && (count * 2 > directive.unloads || trees >= MANY);
  return ifEnough(
    fault,
    isEnough,
    {
      ...whereabouts(found),
      kind: "directive-retained",
      evidence: `${directive.isComponent ? "unmounted" : "unloaded"}, but ${plural(fault.count, thing)} survived garbage collection`,
      grownStack: reason?.stack ?? null,
      grownVerb: reason && LIKELY_REASONS[reason.kind],
      remedy: `Drop every reference to the ${thing} in ${UNLOAD_HOOK[directive.framework]}. A hunt finds what holds it.`,
      // Whatever holds them is the culprit, if another rule has found it.
      role: "held",
    },
    countsAll,
  );
}

/**
 * A kept tree holds every component in it, on each visit alike. One speaks for them all: the user's that renders the
 * tree's top element, which is the last of those that share it.
 */
function onePerTree(faults: DirectiveFault[]): DirectiveFault[] {
  const treeOf = ({ directive, fault }: DirectiveFault): string =>
    `${directive.framework} ${fault.trees} ${fault.recent}`;
  return faults.filter((found) => {
    if (!found.directive.isComponent) return true;
    const tree = faults.filter((other) => other.directive.isComponent && treeOf(other) === treeOf(found));
    const [top = found] = tree;
    const isOnTop = ({ directive, fault }: DirectiveFault): boolean =>
      fault.samples[0] === top.fault.samples[0] && isForeign(directive) === isForeign(top.directive);
    return found === tree.findLast(isOnTop);
  });
}

/** Elements and scopes that outlive a garbage collection after their unload. */
export const retained: LeakRule = (state, countsAll = false) => {
  const suspicions: Suspicion[] = [];
  const blamed = new Set<Framework>();
  for (const found of onePerTree(faultsOf(state, ["retained-element", "retained-scope"]))) {
    const { builtIn, framework } = found.directive;
    // A framework's own directives sit on the same elements and scopes, and would only repeat the news.
    if (builtIn && blamed.has(framework)) continue;
    const judged = judge(found, countsAll);
    if (judged.some(({ awaitsGc }) => !awaitsGc)) blamed.add(framework);
    suspicions.push(...judged);
  }
  return suspicions;
};
