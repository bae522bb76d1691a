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

export const fonts: Describe = () => ({
  kind: "fonts",
  name: "fonts",
  noun: "font face",
  fate: "never deleted",
  verb: "Added",
  remedy: "Add each font once and share it, or call `fonts.delete()` with it on teardown.",
});

export const highlightRanges: Describe = ({ target }) => ({
  kind: "highlight-ranges",
  name: target,
  noun: "range",
  fate: "never deleted",
  verb: "Added",
  remedy: "Call the highlight's `clear()` before filling it again, or `delete()` each range on teardown.",
});

export const animations: Describe = () => ({
  kind: "animations",
  name: "animate()",
  noun: "endless animation",
  fate: "never cancelled",
  verb: "Started",
  remedy:
    "Keep what `animate` returns, and call its `cancel()` on teardown. Removing the element does not end it.",
});
