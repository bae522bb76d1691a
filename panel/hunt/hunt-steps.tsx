import type { JSX } from "preact";
import type { HuntProgress } from "../../core/hunt/hunt.ts";
import { Icon } from "../components/icon.tsx";

const STEP_OF_PHASE = { "warm-up": 0, baseline: 1, cycle: 2, measure: 2, verdict: 3 } as const;

export function isUsersTurn(progress: HuntProgress | null): boolean {
  return progress?.phase === "warm-up" || progress?.phase === "cycle";
}

function instruction(progress: HuntProgress | null): string {
  switch (progress?.phase) {
    case "warm-up":
      return "Do the action in the page once, to fill its caches. Then press Done.";
    case "baseline":
      return "Collecting garbage and taking the baseline…";
    case "cycle":
      return `Repeat ${progress.cycle} of ${progress.cycles}: do the action again. Then press Done.`;
    case "measure":
      return `Collecting garbage and measuring repeat ${progress.cycle}…`;
    case "verdict":
      return "Tracing what grew…";
    default:
      return "Starting…";
  }
}

/** The baseline, each repeat and the verdict count alike. */
function shareDone({ phase, cycle, cycles }: HuntProgress): number {
  if (phase === "warm-up") return 0;
  return (phase === "verdict" ? cycles + 1.5 : cycle + (phase === "cycle" ? 0 : 0.5)) / (cycles + 2);
}

export function HuntSteps({ progress }: { progress: HuntProgress | null }): JSX.Element {
  const current = progress ? STEP_OF_PHASE[progress.phase] : 0;
  return (
    <>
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
      <progress class="hunt-progress" aria-label="Hunt progress" value={progress ? shareDone(progress) : 0} />
      <p class="hunt-instruction" role="status" data-turn={isUsersTurn(progress) || undefined}>
        {instruction(progress)}
      </p>
    </>
  );
}
