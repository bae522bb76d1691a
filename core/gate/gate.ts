import type { Finding } from "../findings/finding.ts";
import { isMeantBy } from "../findings/identity.ts";
import type { Report } from "../report/format.ts";
import { pairUp } from "./same-leak.ts";

/** Bytes are estimates, and small ones swing widely. */
const WORSE = { bytesFactor: 1.5, leastBytes: 1_000, countFactor: 2 } as const;

export interface GateRules {
  baseline?: Report | undefined;
  /** Leaks of fewer bytes a cycle than this pass. */
  allow?: number | undefined;
  /** What was left out of the findings is not fixed. */
  ignore?: readonly string[] | undefined;
}

export interface Judged {
  finding: Finding;
  standing: "new" | "worse" | "known" | "allowed";
  /** The same leak in the baseline. */
  before: Finding | undefined;
}

export interface GateResult {
  /** The confirmed findings. */
  leaks: Judged[];
  /** The baseline's leaks that are gone. */
  fixed: Finding[];
}

function isConfirmed({ confidence }: Finding): boolean {
  return confidence === "confirmed";
}

/** A baseline may list apart what is now listed beneath one finding. */
function isPartOf({ holds }: Finding, old: Finding): boolean {
  return holds.some(({ kind, name }) => kind === old.kind && name === old.name);
}

function isClearlyWorse(now: Finding, before: Finding, parts: readonly Finding[]): boolean {
  const bytes = now.bytes?.perCycle;
  if (bytes !== undefined && before.bytes) {
    const bytesBefore = [before, ...parts].reduce((sum, old) => sum + (old.bytes?.perCycle ?? 0), 0);
    if (bytes > bytesBefore * WORSE.bytesFactor && bytes - bytesBefore >= WORSE.leastBytes) return true;
  }
  return !!now.growth && !!before.growth && now.growth.perCycle >= before.growth.perCycle * WORSE.countFactor;
}

export function fails({ standing }: Judged): boolean {
  return standing === "new" || standing === "worse";
}

/** With no rules, every confirmed leak is new, and fails. A leak of unknown size is never allowed. */
export function judge(
  findings: readonly Finding[],
  { baseline, allow = 0, ignore = [] }: GateRules,
): GateResult {
  const known = baseline?.findings.filter(isConfirmed) ?? [];
  const confirmed = findings.filter(isConfirmed);
  const pairs = pairUp(confirmed, known);
  const unmatched = known.filter((old) => ![...pairs.values()].includes(old));
  const standingOf = (finding: Finding, before: Finding | undefined): Judged["standing"] => {
    const parts = unmatched.filter((old) => isPartOf(finding, old));
    if (before && !isClearlyWorse(finding, before, parts)) return "known";
    if (allow > 0 && finding.bytes && finding.bytes.perCycle > 0 && finding.bytes.perCycle < allow)
      return "allowed";
    return before ? "worse" : "new";
  };
  return {
    leaks: confirmed.map((finding) => {
      const before = pairs.get(finding);
      return { finding, before, standing: standingOf(finding, before) };
    }),
    fixed: unmatched.filter(
      (old) =>
        !ignore.some((word) => isMeantBy(old, word)) && !confirmed.some((finding) => isPartOf(finding, old)),
    ),
  };
}
