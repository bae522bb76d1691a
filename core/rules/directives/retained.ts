import { plural } from "../../findings/wording.ts";
import type { Fault, Framework } from "../../protocol/directives.ts";
import type { Suspicion } from "../rule.ts";
import {
  type DirectiveFault,
  faultsOf,
  ifEnough,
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

/** Elements and scopes that outlive a garbage collection after their unload. */
export const retained: LeakRule = (state, countsAll = false) => {
  const suspicions: Suspicion[] = [];
  const reportedTrees = new Set<string>();
  const blamed = new Set<Framework>();
  for (const found of faultsOf(state, ["retained-element", "retained-scope"])) {
    const { builtIn, framework, isComponent } = found.directive;
    // A kept tree holds every component in it, on each visit alike. The outermost of the user's speaks for them.
    const tree = isComponent && `${framework} ${found.fault.trees}`;
    if (tree && reportedTrees.has(tree)) continue;
    // A framework's own directives sit on the same elements and scopes, and would only repeat the news.
    if (builtIn && blamed.has(framework)) continue;
    const judged = judge(found, countsAll);
    if (judged.some(({ awaitsGc }) => !awaitsGc)) {
      blamed.add(framework);
      if (tree) reportedTrees.add(tree);
    }
    suspicions.push(...judged);
  }
  return suspicions;
};
