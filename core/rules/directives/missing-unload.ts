import { plural } from "../../findings/wording.ts";
import type { Framework } from "../../protocol/directives.ts";
import type { Suspicion } from "../rule.ts";
import { balance, faultsOf, ifEnough, type LeakRule, whereabouts } from "./directive-suspicion.ts";

const REMEDIES: Record<Framework, string> = {
  CornerJS: "Remove the element while the runtime observes the document.",
  "Custom elements": "Remove the element from its document before that document is dropped.",
  Stimulus: "Remove the element while the application runs, from inside its root element.",
  Alpine: "Call `Alpine.destroyTree(element)` before removing it, or update Alpine if it removed it itself.",
  Vue: "Call `app.unmount()` before removing the container, and let Vue remove the elements it rendered.",
  AngularJS: "Call `scope.$destroy()` when you remove an element that you compiled.",
  React: "Call `root.unmount()` before removing the container.",
  Angular: "Call the `ComponentRef`'s `destroy()` when you remove a component that you created.",
  Svelte: "Call `unmount` before removing the target.",
};

/** These unload only when told to, so a page may put a view or two aside and bring them back. */
const ALLOWS_DETACHING: readonly Framework[] = ["Vue", "AngularJS", "React", "Angular"];
const FEWEST_DETACHED_TREES = 3;

/** Bindings with something to clean up, whose element left the document without an unload. */
export const missingUnload: LeakRule = (state, countsAll) => {
  const suspicions: Suspicion[] = [];
  for (const { directive, fault } of faultsOf(state, ["missing-unload"])) {
    // A library may unmount a root of its own after an animation. That is its affair, unless it never does.
    if (directive.library !== undefined && (!fault.detail || directive.unloads > 0)) continue;
    const fewest = ALLOWS_DETACHING.includes(directive.framework) ? FEWEST_DETACHED_TREES : 1;
    // The framework's own directives, and the other components of a tree, miss their unloads too, for the same reason.
    const follows =
      (directive.builtIn || directive.isComponent) && suspicions.some(({ awaitsGc }) => !awaitsGc);
    suspicions.push(
      ...ifEnough(
        fault,
        (_, trees) => trees >= fewest,
        {
          ...whereabouts({ directive, fault }),
          kind: "directive-missing-unload",
          evidence: `never unloaded from ${plural(fault.count, "element")} that left the document: ${balance(directive)}`,
          grownVerb: fault.detail ? `Its ${fault.detail} is still there, made` : "Its clean-up is registered",
          remedy: REMEDIES[directive.framework],
          role: follows ? "held" : "cause",
        },
        countsAll,
      ),
    );
  }
  return suspicions;
};
