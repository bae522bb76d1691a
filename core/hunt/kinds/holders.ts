import { formatCount } from "../../findings/wording.ts";
import type { Overflow } from "../bounds/overflow.ts";
import type { Shape } from "../deep-protocol.ts";
import { type GrowthKind, gainPhrase } from "./growth-kind.ts";

export function elementKeysRemedy(collection: Shape): string {
  return `Delete the entry on teardown, or use a Weak${collection} if the elements are its keys.`;
}

const PAST_SLOTS: Record<Overflow, string> = {
  enlarged: "it is enlarged when they are full",
  unchecked: "nothing was seen to keep its index within them",
};

export const holder: GrowthKind = ({ shape, series, retained, replaced, capacity }, overflow) => {
  const slots = overflow ? `. It has ${formatCount(capacity ?? 0)} slots, but ${PAST_SLOTS[overflow]}` : "";
  const what = shape === "Array" ? "an array" : shape === "Object" ? "an object" : `a ${shape}`;
  const common = {
    role: "holder",
    fallbackName: shape,
    evidence: `is ${what} that ${replaced ? "is copied again and again: it " : ""}${gainPhrase(series, "entry", "entries")}${slots}`,
    // A caller that was not read may check the index.
    doubtful: overflow === "unchecked",
    grownVerb: replaced ? "Copied" : "Added",
    remedy: "",
  } as const;
  if (shape === "Array") return { ...common, kind: "growing-array" };
  if (shape === "Object") return { ...common, kind: "growing-object" };
  if (retained.tags.length === 0 || retained.nodeDepth > 1) return { ...common, kind: "growing-collection" };
  return { ...common, kind: "detached-elements", remedy: elementKeysRemedy(shape) };
};
