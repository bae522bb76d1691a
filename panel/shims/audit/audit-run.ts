import type { Signal } from "@preact/signals";
import script from "../../../content/audit/audit.ts?page-script";
import type { AuditResult } from "../../../core/audit/measurements.ts";
import { type AuditProgress, runAudit } from "../../../core/audit/run-audit.ts";
import type { AuditSubject } from "../../../core/audit/subject.ts";
import type { LivePage } from "../../store/inspected-page.ts";

export type AuditRun =
  | { state: "idle" }
  | { state: "running"; label: string; progress: AuditProgress; cancel(): void }
  | { state: "cancelled" }
  | { state: "failed"; message: string }
  | { state: "done"; result: AuditResult };

/** Follows one audit in `run`, which outlives the pane: the user may visit another tab meanwhile. */
export async function startAudit(
  run: Signal<AuditRun>,
  { context, session }: LivePage,
  subject: AuditSubject,
): Promise<void> {
  const controller = new AbortController();
  const { signal } = controller;
  let fraction = 0;
  const onProgress = (progress: AuditProgress): void => {
    fraction = progress.fraction;
    run.value = { state: "running", label: subject.label, progress, cancel };
  };
  const cancel = (): void => {
    controller.abort();
    onProgress({ stage: "Cancelling and cleaning up", fraction });
  };
  try {
    const result = await runAudit(subject, { context, client: session.client, script, signal, onProgress });
    run.value = { state: "done", result };
  } catch (error) {
    run.value = signal.aborted
      ? { state: "cancelled" }
      : { state: "failed", message: (error as Error).message };
  }
}
