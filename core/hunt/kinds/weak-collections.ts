import { type GrowthKind, gainPhrase } from "./growth-kind.ts";

export const weakCollection: GrowthKind = ({ shape, series }) => ({
  kind: "growing-collection",
  role: "retained",
  fallbackName: shape,
  evidence: `is a ${shape} that ${gainPhrase(series, "living key")}`,
  remedy: `A ${shape} keeps no key alive. Find what else holds its keys, and release them there.`,
});
