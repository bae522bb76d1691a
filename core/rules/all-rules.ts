import type { PageState } from "../session/page-state.ts";
import { detachedElements } from "./detached-elements.ts";
import { directiveRules } from "./directives/directive-rules.ts";
import { growingCollections } from "./growing-collections.ts";
import { growingInstances } from "./growing-instances.ts";
import { explains, pilingResources } from "./piling-resources.ts";
import type { Rule, Suspicion } from "./rule.ts";
import { shimRules } from "./shims/shim-rules.ts";

/** Where two rules blame the same collection, the earlier one speaks. */
const rules: Rule[] = [
  ...directiveRules,
  ...shimRules,
  detachedElements,
  growingCollections,
  growingInstances,
];

export function suspect(state: PageState): Suspicion[] {
  const suspicions = rules.flatMap((rule) => rule(state));
  return [
    ...suspicions,
    ...pilingResources(state).filter((pile) => !suspicions.some((each) => explains(each, pile, state))),
  ];
}
