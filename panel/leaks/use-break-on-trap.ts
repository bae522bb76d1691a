import { useEffect } from "preact/hooks";
import script from "../../content/deep-scan/break-on-add.ts?page-script";
import { PROBE_GLOBAL } from "../../core/protocol/wire.ts";
import { useEnvironment } from "../app/environment.ts";
import type { InspectedPage } from "../store/inspected-page.ts";

export interface BreakOnAdd {
  armed: boolean;
  toggle(): void;
}

const SEALED =
  "It cannot be watched, since its prototype cannot be changed. Set a breakpoint at the line that adds.";
const GONE = "The page no longer has it, or Keyhole has lost track of it. Hunt again.";

/** "Break on add" for what a deep scan found by `handle`, which no wrapper of the probe's watches. */
export function useBreakOnTrap(page: InspectedPage, handle: number | undefined): BreakOnAdd | null {
  const { notices } = useEnvironment();
  const context = page.live.value?.context;
  const trap = page.viewState<number | null>(`trap ${handle}`, null);
  const control = (callOff: boolean): Promise<unknown> | undefined =>
    context?.evaluate(`this.${PROBE_GLOBAL}.resolve(${trap.value})?.(${callOff}) === true`);

  // It goes off in the page, so each poll asks whether it has.
  useEffect(() => {
    const asked = trap.value;
    if (asked === null) return;
    const onAnswer = (waits: unknown): void => {
      if (waits !== true && trap.value === asked) trap.value = null;
    };
    control(false)?.then(onAnswer, onAnswer);
  }, [page.state.value]);

  if (!context || handle === undefined) return null;
  const toggle = async (): Promise<string | undefined> => {
    if (trap.value !== null) {
      await control(true);
      trap.value = null;
      return undefined;
    }
    const answer = await context.evaluate(`(${script}).breakOnAdd(${handle})`);
    if (typeof answer !== "number") throw new Error(answer === "sealed" ? SEALED : GONE);
    trap.value = answer;
    return "The page will pause when the next entry is added.";
  };
  return { armed: trap.value !== null, toggle: () => void notices.attempt(toggle) };
}
