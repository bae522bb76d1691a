import type { FindingKind } from "../../findings/finding.ts";
import { formatCount, plural } from "../../findings/wording.ts";
import type { Overflow } from "../bounds/overflow.ts";
import type { Role } from "../candidate.ts";
import { perCycle } from "../candidate.ts";
import type { DeepGrowth } from "../deep-protocol.ts";
import { isSteady, lastSize, type Series } from "../series.ts";

/** What a finding says of one kind of growth. Its detection is in content/deep-scan/growth/. */
export interface GrowthWording {
  kind: FindingKind;
  role: Role;
  /** The name where neither the source nor a path gives one. */
  fallbackName: string;
  evidence: string;
  /** Empty unless the kind itself is evidence for one. */
  remedy: string;
  grownVerb?: string;
  formerNames?: string[];
  doubtful?: boolean;
}

export type GrowthKind = (growth: DeepGrowth, overflow?: Overflow) => GrowthWording;

export function pacePhrase(series: Series): string {
  return isSteady(series) ? "each cycle" : "a cycle on average";
}

/** "gains 1 entry each cycle, and has 57" */
export function gainPhrase(series: Series, one: string, many?: string): string {
  return `gains ${plural(perCycle(series), one, many)} ${pacePhrase(series)}, and has ${formatCount(lastSize(series))}`;
}
