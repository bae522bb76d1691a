import script from "../../content/audit/audit.ts?page-script";
import type { Measurements } from "../../core/audit/measurements.ts";
import { type AuditOptions, runAudit } from "../../core/audit/run-audit.ts";
import type { AuditSubject } from "../../core/audit/subject.ts";
import { CRITERIA } from "../../core/audit/verdicts.ts";
import type { ProbePage } from "../support/probe-page.ts";

export const LEGACY_MODE = `__KEYHOLE__.hide("WeakMap")`;

/** Audits an expression, or a subject, without the extension. */
export function audit(page: ProbePage, what: string | AuditSubject, options: Partial<AuditOptions> = {}) {
  const subject = typeof what === "string" ? { label: what, expression: what } : what;
  return runAudit(subject, { context: page, client: page.session.client, script, ...options });
}

/** A column of the card, as the user reads it. */
export function answers(measurements: Measurements): string {
  return CRITERIA.map(({ judge }) => judge(measurements).answer).join(" | ");
}

export const NATIVE_ANSWERS = "Yes | Yes | Yes | Yes | None | Work | O(1)";
