import { plural } from "../../findings/wording.ts";
import type { Rule } from "../rule.ts";
import { balance, faultsOf, whereabouts } from "./directive-suspicion.ts";

/** A load of what was loaded, or an unload of what was not. */
export const unbalanced: Rule = (state) =>
  faultsOf(state, ["double-load", "stray-unload"]).map((found) => {
    const isLoad = found.fault.kind === "double-load";
    const what = isLoad ? "loaded while already loaded" : "unloaded without a load";
    return {
      ...whereabouts(found),
      kind: "directive-unbalanced",
      evidence: `${what} ${plural(found.fault.count, "time")}: ${balance(found.directive)}`,
      grownVerb: "Called",
      remedy: isLoad
        ? "Unload before loading again, or move the shared work into a function of its own."
        : "Unload only what is loaded, or make unload safe to run twice.",
      role: "fault",
    };
  });
