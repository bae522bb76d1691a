import type { JSX } from "preact";
import { code } from "../../core/findings/wording.ts";
import type { HuntProgress } from "../../core/hunt/hunt.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Icon } from "../components/icon.tsx";
import { Sentence } from "../components/sentence.tsx";
import type { HuntRun } from "./hunt-run.ts";
import { Stage } from "./stage.tsx";

const STEP_OF_PHASE = { "warm-up": 0, baseline: 1, cycle: 2, measure: 2, verdict: 3 } as const;

function isActing(progress: HuntProgress | null): boolean {
  return progress?.phase === "warm-up" || progress?.phase === "cycle";
}

function instruction({ isByHand, step, link, progress: { value: progress } }: HuntRun): string {
  const doing = link.value ? "Following the link and going back" : (step.value ?? "");
  switch (progress?.phase) {
    case "warm-up":
      return isByHand
        ? "Do the action in the page once, to fill its caches. Then press Done."
        : `Warming up: ${doing}`;
    case "baseline":
      return "Collecting garbage and taking the baseline…";
    case "cycle":
      return `Repeat ${progress.cycle} of ${progress.cycles}: ${isByHand ? "do the action again. Then press Done." : doing}`;
    case "measure":
      return `Collecting garbage and measuring repeat ${progress.cycle}…`;
    case "verdict":
      return progress.wait ? `Waiting ${progress.wait}, which may release what grew…` : "Tracing what grew…";
    default:
      return link.value ? `Trying ${code(link.value.route)}…` : "Starting…";
  }
}

/** The baseline, each repeat and the verdict count alike. */
function shareDone({ phase, cycle, cycles }: HuntProgress): number {
  if (phase === "warm-up") return 0;
  return (phase === "verdict" ? cycles + 1.5 : cycle + (phase === "cycle" ? 0 : 0.5)) / (cycles + 2);
}

export function RunningStage({ run, onCancel }: { run: HuntRun; onCancel(): void }): JSX.Element {
  const progress = run.progress.value;
  const { route = "", place } = run.link.value ?? {};
  const isUsersTurn = run.isByHand && isActing(progress);
  const share = ((place?.number ?? 1) - 1 + (progress ? shareDone(progress) : 0)) / (place?.of ?? 1);
  const actions = (
    <>
      {!run.isByHand && <span class="subtle">Leave the page alone meanwhile.</span>}
      <Button autofocus={!run.isByHand} onClick={onCancel}>
        Cancel
      </Button>
      {run.isByHand && (
        <Button
          variant="primary"
          autofocus
          disabledReason={isUsersTurn ? null : "Keyhole is measuring"}
          onClick={() => run.actionDone()}
        >
          Done
        </Button>
      )}
    </>
  );
  const current = progress ? STEP_OF_PHASE[progress.phase] : 0;
  return (
    <Stage actions={actions}>
      {place && <Sentence text={`Link ${place.number} of ${place.of}: ${code(route)}`} />}
      <ol class="hunt-steps" aria-label="Steps">
        {["Warm-up", "Baseline", "Repeats", "Verdict"].map((title, step) => (
          <li
            key={title}
            aria-current={step === current ? "step" : undefined}
            data-done={step < current || undefined}
          >
            <span class="hunt-step-mark" aria-hidden="true">
              {step < current ? <Icon name="check" /> : step + 1}
            </span>
            {title}
          </li>
        ))}
      </ol>
      <progress class="hunt-progress" aria-label="Hunt progress" value={share} />
      <p class="hunt-instruction" role="status" data-turn={isUsersTurn || undefined}>
        <Sentence text={instruction(run)} />
      </p>
      {progress?.notes.map((note) => (
        <Banner key={note} tone="warning">
          {note}
        </Banner>
      ))}
    </Stage>
  );
}
