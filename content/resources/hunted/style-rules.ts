import { listFrom } from "../../base/containers.ts";
import { indexInText } from "../../base/intrinsics.ts";
import { referent } from "../../base/weak-refs.ts";
import { identify } from "../../values/handles.ts";
import { prototypeNamed } from "../calls.ts";
import { Acquisition, acquire, type Resource } from "../ledger.ts";
import { isStillInserted } from "./insertions.ts";
import { memberOf } from "./natives.ts";
import { huntCalls, huntedKey } from "./until-hunt-ends.ts";

/** Its `target` is the `<style>` or the sheet, and its `callback` the rule. */
interface Rule extends Acquisition {
  bytes: number;
}

const sheetOf = memberOf<object | null>("CSSRule", "parentStyleSheet");
const elementOf = memberOf<object | null>("StyleSheet", "ownerNode");
const textOfRule = memberOf<string>("CSSRule", "cssText");
const textOfNode = memberOf<string>("CharacterData", "data");

export const styleRules: Resource = {
  kind: "style-rule",
  watch() {
    for (const name of listFrom(["CSSStyleSheet", "CSSGroupingRule"])) {
      const rulesOf = memberOf<CSSRuleList>(name, "cssRules");
      huntCalls(
        prototypeNamed(name),
        "insertRule",
        (parent: object, { 0: text }: unknown[], wrapper, index: number) => {
          const made = rulesOf(parent)[index] as object;
          const sheet = sheetOf(made);
          const rule = new Acquisition(
            styleRules,
            huntedKey(identify(made)),
            "",
            elementOf(sheet) ?? sheet,
            made,
          ) as Rule;
          rule.bytes = typeof text === "string" ? text.length : 0;
          acquire(rule, wrapper);
        },
      );
    }
  },
  lasts: ({ callback }: Rule) => sheetOf(referent(callback)),
  sample: textOfRule,
  measure: (rule: Rule) => rule,
};

/** Rules that are written as text into a `<style>`, as `nodes.ts` notices. */
export const styleTexts: Resource = {
  kind: "style-rule",
  lasts: isStillInserted,
  sample: textOfNode,
  measure({ callback }: Acquisition) {
    const text = textOfNode(referent(callback));
    let count = 0;
    for (let at = indexInText(text, "{"); at >= 0; at = indexInText(text, "{", at + 1)) count++;
    return { count, nodes: 1, bytes: text.length };
  },
};
