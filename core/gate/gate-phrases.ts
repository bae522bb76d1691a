import type { Finding } from "../findings/finding.ts";
import { code, formatBytes, formatCount, plural } from "../findings/wording.ts";
import { shortPosition } from "../sources/positions.ts";
import { fails, type GateResult, type GateRules, type Judged } from "./gate.ts";

function nameOf({ name, createdAt, grownAt }: Finding): string {
  const place = grownAt ?? createdAt;
  return `${code(name)}${place ? ` (${shortPosition(place)})` : ""}`;
}

function rateOf({ bytes, growth }: Finding): string {
  const parts = [growth && `+${formatCount(growth.perCycle)}`, bytes && formatBytes(bytes.perCycle)];
  return parts.filter(Boolean).join(", ") || "unknown growth";
}

function standingLine({ finding, standing, before }: Judged, { baseline }: GateRules): string {
  const titles = {
    new: baseline ? "New" : "Not allowed",
    worse: "Worse",
    known: "In the baseline",
    allowed: "Allowed",
  };
  const was = standing === "worse" && before ? `; it was ${rateOf(before)}` : "";
  return `${titles[standing]}: ${nameOf(finding)}, ${rateOf(finding)} each cycle${was}.`;
}

/** A sentence on each leak, and last the outcome. None where there are no rules, and the verdict says it all. */
export function gateSentences({ leaks, fixed }: GateResult, rules: GateRules): string[] {
  if (!rules.baseline && rules.allow === undefined) return [];
  const failing = leaks.filter(fails).length;
  const what = rules.baseline ? "new or worse" : "over the allowance";
  return [
    ...leaks.map((leak) => standingLine(leak, rules)),
    ...fixed.map((finding) => `Fixed: ${nameOf(finding)}.`),
    failing > 0
      ? `Failed: ${plural(failing, "leak is", "leaks are")} ${what}.`
      : `Passed: no leak is ${what}.`,
  ];
}
