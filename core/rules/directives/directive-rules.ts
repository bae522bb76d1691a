import type { PageState } from "../../session/page-state.ts";
import type { Rule, Suspicion } from "../rule.ts";
import { callbackErrors } from "./callback-errors.ts";
import { leftovers } from "./leftovers.ts";
import { missingUnload } from "./missing-unload.ts";
import { retained } from "./retained.ts";
import { unbalanced } from "./unbalanced.ts";

const leakRules = [missingUnload, leftovers, retained];

/** The last two, of role `fault`, find mistakes that need not leak anything. */
export const directiveRules: Rule[] = [...leakRules, unbalanced, callbackErrors];

/** What directives leak, however little: for a hunt, whose proof is growth with every cycle. */
export function measureDirectives(state: PageState): Suspicion[] {
  return leakRules.flatMap((rule) => rule(state, true));
}
