import type { JSX } from "preact";
import { describeMapProblem } from "../../core/sources/positions.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { usePage } from "../store/use-store.ts";

const MOST_SHOWN = 3;

/** Says which source maps exist but could not be used, until it is dismissed. */
export function MapProblems(): JSX.Element | null {
  const page = usePage();
  const dismissed = page.viewState<readonly string[]>("collections.dismissedMaps", []);
  const all = page.traces.mapProblems();
  const problems = all.filter(({ script }) => !dismissed.value.includes(script));
  if (problems.length === 0) return null;
  const dismiss = (): void => {
    dismissed.value = all.map(({ script }) => script);
  };
  return (
    <Banner
      actions={
        <Button variant="text" onClick={dismiss}>
          Dismiss
        </Button>
      }
    >
      {problems.slice(0, MOST_SHOWN).map((problem) => (
        <div key={problem.script} title={problem.script}>
          {describeMapProblem(problem)}
        </div>
      ))}
      {problems.length > MOST_SHOWN && <div>Nor could {problems.length - MOST_SHOWN} more be used.</div>}
    </Banner>
  );
}
