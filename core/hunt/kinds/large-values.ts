import { formatBytes } from "../../findings/wording.ts";
import { lastSize, rateOf } from "../series.ts";
import { type GrowthKind, gainPhrase, pacePhrase } from "./growth-kind.ts";

export const string: GrowthKind = ({ series }) => ({
  kind: "growing-string",
  role: "holder",
  fallbackName: "string",
  evidence: `is a string that ${gainPhrase(series, "character")}`,
  remedy: "Keep only the part that is still needed, or empty it once it has been used.",
  grownVerb: "Assigned",
});

export const buffer: GrowthKind = ({ series }) => ({
  kind: "growing-buffer",
  role: "holder",
  fallbackName: "buffer",
  evidence: `is a buffer that grows by ${formatBytes(rateOf(series))} ${pacePhrase(series)}, and has ${formatBytes(lastSize(series))}`,
  remedy: "Drop the bytes that have been used, instead of copying them into the next buffer.",
  grownVerb: "Assigned",
});
