import type { PageState } from "../session/page-state.ts";
import { detachedElements } from "./detached-elements.ts";
import { directiveRules } from "./directives/directive-rules.ts";
import { growingCollections } from "./growing-collections.ts";
import { growingInstances } from "./growing-instances.ts";
import { pilingResources } from "./piling-resources.ts";
import type { Rule, Suspicion } from "./rule.ts";
import { shimRules } from "./shims/shim-rules.ts";

/** Where two rules blame the same collection, the earlier one speaks. */
const rules: Rule[] = [
  ...directiveRules,
  ...shimRules,
  detachedElements,
  growingCollections,
  pilingResources,
  growingInstances,
];

/** Enough to tell apart the callers of a library's helper. */
const TELLING_FRAMES = 3;

export function suspect(state: PageState): Suspicion[] {
  const suspicions = rules.flatMap((rule) => rule(state));
  const lineOf = ({ grownStack }: Suspicion): string | undefined =>
    grownStack === null ? undefined : state.stacks[grownStack]?.split("\n", TELLING_FRAMES).join();
  // A directive or component that leaves a resource behind says more than the resource's count.
  const explained = new Set(
    suspicions.filter(({ role }) => role === "cause").flatMap((cause) => lineOf(cause) ?? []),
  );
  return suspicions.filter(
    (each) => each.subject.resource === undefined || !explained.has(lineOf(each) ?? ""),
  );
}
