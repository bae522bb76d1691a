import type { Describe } from "./wording.ts";

export const styleRules: Describe = ({ target }) => ({
  kind: "style-rules",
  name: target,
  noun: "style rule",
  fate: "never deleted",
  verb: "Inserted",
  remedy:
    "Set values that vary as inline styles or custom properties, so that one rule serves them all; or delete the rule on teardown.",
});

export const styleSheets: Describe = ({ detail, target }) => ({
  kind: "style-sheets",
  name: detail === "adoptedStyleSheets" ? `${target}.${detail}` : target,
  noun: "style sheet",
  fate: "never removed",
  verb: "Added",
  remedy: "Add the sheet once and share it, or remove it on teardown.",
});
