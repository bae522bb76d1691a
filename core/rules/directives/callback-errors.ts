import { code, plural } from "../../findings/wording.ts";
import type { Rule } from "../rule.ts";
import { faultsOf, whereabouts } from "./directive-suspicion.ts";

/** Callbacks that threw, by the line that threw. */
export const callbackErrors: Rule = (state) =>
  faultsOf(state, ["error"]).map((found) => ({
    ...whereabouts(found),
    kind: "directive-error",
    evidence: `threw ${plural(found.fault.count, "time")} in a callback: ${code(found.fault.detail ?? "")}`,
    grownVerb: "Thrown",
    remedy: "Fix the error: the rest of that callback, clean-up included, does not run.",
    role: "fault",
  }));
