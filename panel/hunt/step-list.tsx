import type { UserFlow } from "@puppeteer/replay";
import type { JSX } from "preact";
import { describeStep } from "../../core/flows/describe-step.ts";
import { partsOf } from "../../core/flows/flow.ts";
import { IconButton } from "../components/button.tsx";
import { Sentence } from "../components/sentence.tsx";

interface StepListProps {
  flow: UserFlow;
  onChange?(flow: UserFlow): void;
}

/** The steps of the cycle. */
export function StepList({ flow, onChange }: StepListProps): JSX.Element {
  const { steps } = flow;
  // A key's release goes with its press, and needs no line of its own.
  const releaseOf = (index: number): number => {
    const press = steps[index];
    if (press?.type !== "keyDown") return -1;
    return steps.findIndex((step, place) => place > index && step.type === "keyUp" && step.key === press.key);
  };
  const remove = (index: number): void =>
    onChange?.({ ...flow, steps: steps.filter((_, place) => place !== index && place !== releaseOf(index)) });
  return (
    <ol class="flow-steps" aria-label="Recorded steps">
      {partsOf(flow)
        .cycle.filter(({ step }) => step.type !== "keyUp")
        .map(({ step, index }) => (
          <li key={index}>
            <Sentence text={describeStep(step)} />
            {onChange && (
              <IconButton
                icon="close"
                label={`Remove ${describeStep(step).replaceAll("`", "")}`}
                onClick={() => remove(index)}
              />
            )}
          </li>
        ))}
    </ol>
  );
}
