import type { Describe } from "./wording.ts";

export const performanceEntries: Describe = ({ detail }) => ({
  kind: "performance-entries",
  name: `performance.${detail}`,
  noun: "entry",
  nouns: "entries",
  fate: "never cleared",
  verb: "Made",
  remedy: `Call \`performance.${detail === "mark" ? "clearMarks" : "clearMeasures"}\` once they are read: the browser keeps them all.`,
});
