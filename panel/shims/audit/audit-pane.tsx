import "./audit.css";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { AuditSubject } from "../../../core/audit/subject.ts";
import { code } from "../../../core/findings/wording.ts";
import { Banner } from "../../components/banner.tsx";
import { Button } from "../../components/button.tsx";
import { Sentence } from "../../components/sentence.tsx";
import { usePage } from "../../store/use-store.ts";
import { AuditCard } from "./audit-card.tsx";
import { type AuditRun, startAudit } from "./audit-run.ts";

const PURPOSE =
  "Measures what a WeakMap-like store frees, how it marks its keys and how fast it is, beside the native WeakMap. It runs the store's code in the page, on fresh instances, for a few seconds.";
const EXPRESSIONS =
  "a constructor, a factory such as `() => new Store(options)`, or `jQuery` for its `.data`";

function introduce(subject: AuditSubject | null): string {
  const invitation = subject ? `Run it on ${code(subject.label)}, or type` : "Type";
  return `${PURPOSE} ${invitation} ${EXPRESSIONS}.`;
}

function Outcome({ run, subject }: { run: AuditRun; subject: AuditSubject | null }): JSX.Element {
  switch (run.state) {
    case "done":
      return <AuditCard result={run.result} />;
    case "failed":
      return (
        <Banner tone="error">
          <Sentence text={run.message} />
        </Banner>
      );
    case "running":
      return (
        <div class="audit-note">
          <progress aria-label={`Audit of ${run.label}`} value={run.progress.fraction} />
          <p class="subtle">{run.progress.stage}…</p>
        </div>
      );
    default:
      return (
        <p class="audit-note subtle">
          <Sentence
            text={
              run.state === "idle" ? introduce(subject) : "The audit was cancelled, and its entries deleted."
            }
          />
        </p>
      );
  }
}

/** `subject` is audited while the field is empty. Nothing runs until the user asks. */
export function AuditPane({ subject }: { subject: AuditSubject | null }): JSX.Element {
  const page = usePage();
  const live = page.live.value;
  const run = page.viewState<AuditRun>("audit.run", { state: "idle" });
  const typed = page.viewState("audit.expression", "");
  const offered = page.viewState("audit.offered", "");
  const current = run.value;
  const field = useRef<HTMLInputElement>(null);

  // Another shim's row must not show this one's results.
  const identity = JSON.stringify(subject);
  useLayoutEffect(() => {
    if (offered.peek() === identity) return;
    offered.value = identity;
    typed.value = "";
    if (run.peek().state !== "running") run.value = { state: "idle" };
  }, [identity]);

  // On a return to this tab, the focus belongs to the tab strip.
  useEffect(() => {
    if (document.activeElement?.role !== "tab") field.current?.focus();
  }, [identity]);

  const expression = typed.value.trim();
  const chosen = expression ? { label: expression, expression } : subject;
  const start = (): void => {
    if (live && chosen && current.state !== "running") void startAudit(run, live, chosen);
  };
  const missing = chosen ? null : "Type a constructor or a factory first.";

  return (
    <div>
      <div class="audit-controls">
        <input
          ref={field}
          class="text-field code"
          aria-label="Constructor or factory to audit"
          placeholder={subject?.label ?? "Constructor or factory"}
          spellcheck={false}
          autocomplete="off"
          value={typed.value}
          onInput={(event) => {
            typed.value = event.currentTarget.value;
          }}
          onKeyDown={({ key, isComposing }) => key === "Enter" && !isComposing && start()}
        />
        {current.state === "running" ? (
          <Button onClick={current.cancel}>Cancel</Button>
        ) : (
          <Button
            variant="primary"
            onClick={start}
            disabledReason={live ? missing : "An audit needs a live page."}
          >
            Run audit
          </Button>
        )}
      </div>
      <p class="visually-hidden" role="status">
        {current.state === "done" && `The audit of ${current.result.label} is done.`}
      </p>
      <Outcome run={current} subject={subject} />
    </div>
  );
}
