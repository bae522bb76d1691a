import { formatBytes } from "../../findings/wording.ts";
import { lastSize, rateOf, type Series } from "../series.ts";
import { type GrowthKind, gainPhrase, pacePhrase } from "./growth-kind.ts";

export function sizePhrase(series: Series): string {
  return `grows by ${formatBytes(rateOf(series))} ${pacePhrase(series)}, and has ${formatBytes(lastSize(series))}`;
}

export const string: GrowthKind = ({ series, label }) => ({
  kind: "growing-string",
  role: "holder",
  fallbackName: label,
  evidence: `is a string that ${gainPhrase(series, "character")}`,
  remedy: "Keep only the part that is still needed, or empty it once it has been used.",
  grownVerb: "Assigned",
});

export const buffer: GrowthKind = ({ series, label }) => ({
  kind: "growing-buffer",
  role: "holder",
  fallbackName: label,
  evidence: `is a buffer that ${sizePhrase(series)}`,
  remedy: "Drop the bytes that have been used, instead of copying them into the next buffer.",
  grownVerb: "Assigned",
});
