import { listFrom } from "../../base/containers.ts";
import { referent } from "../../base/weak-refs.ts";
import { identify } from "../../values/handles.ts";
import { prototypeNamed } from "../calls.ts";
import { Acquisition, acquire, type Resource } from "../ledger.ts";
import { isStillInserted } from "./insertions.ts";
import { memberOf } from "./natives.ts";
import { huntAccessor, huntedKey } from "./until-hunt-ends.ts";

/** Stands for all the sheets that one document or shadow root has adopted. */
interface Adoption extends Acquisition {
  sheetsOf(owner: object): unknown[];
}

const textOf = memberOf<string>("Node", "textContent");

export const adoptedSheets: Resource = {
  kind: "style-sheet",
  watch() {
    for (const name of listFrom(["Document", "ShadowRoot"])) {
      const sheetsOf = memberOf<unknown[]>(name, "adoptedStyleSheets");
      // A `push` calls only the getter.
      for (const half of listFrom(["get", "set"] as const)) {
        huntAccessor(prototypeNamed(name), "adoptedStyleSheets", half, (owner: object, _, wrapper) => {
          const adoption = new Acquisition(
            adoptedSheets,
            huntedKey(`${identify(owner)} sheets`),
            "adoptedStyleSheets",
            owner,
          ) as Adoption;
          adoption.sheetsOf = sheetsOf;
          acquire(adoption, wrapper);
        });
      }
    }
  },
  measure: ({ sheetsOf }: Adoption, owner: object) => ({ count: sheetsOf(owner).length }),
};

/** A `<style>` or `<link>` that stays in the document, as `nodes.ts` notices. */
export const styleElements: Resource = {
  kind: "style-sheet",
  lasts: isStillInserted,
  measure({ callback }: Acquisition) {
    const bytes = textOf(referent(callback)).length;
    return { nodes: bytes > 0 ? 2 : 1, bytes };
  },
};
