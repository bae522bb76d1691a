import type { SetViewportStep, Step, UserFlow } from "@puppeteer/replay";

/** A step of the cycle, with its index in the recording. */
export interface CycleStep {
  step: Step;
  index: number;
}

export interface FlowParts {
  viewport: SetViewportStep | undefined;
  startUrl: string | undefined;
  cycle: CycleStep[];
}

const OPENING_TYPES: string[] = ["setViewport", "emulateNetworkConditions", "navigate"];

/** The opening viewport and navigation are set-up, and the rest is the cycle. */
export function partsOf({ steps }: UserFlow): FlowParts {
  const firstAction = steps.findIndex(({ type }) => !OPENING_TYPES.includes(type));
  const opening = firstAction < 0 ? steps : steps.slice(0, firstAction);
  const viewport = opening.find((step) => step.type === "setViewport");
  const navigation = opening.find((step) => step.type === "navigate");
  const cycle = steps
    .map((step, index) => ({ step, index }))
    .filter(({ step }) => step !== viewport && step !== navigation);
  return { viewport, startUrl: navigation?.url, cycle };
}

/** The recording as it would be on another server: its own site's addresses move to the origin of `url`. */
export function movedTo(flow: UserFlow, url: string): UserFlow {
  const from = URL.parse(partsOf(flow).startUrl ?? "")?.origin;
  const to = URL.parse(url)?.origin;
  if (!from?.startsWith("http") || !to?.startsWith("http")) return flow;
  const move = (step: Step): Step => {
    const address = step.type === "navigate" ? URL.parse(step.url) : null;
    if (address?.origin !== from) return step;
    return { ...step, url: `${to}${address.pathname}${address.search}${address.hash}` } as Step;
  };
  return { ...flow, steps: flow.steps.map(move) };
}

export function serializeFlow(flow: UserFlow): string {
  return `${JSON.stringify(flow, null, 2)}\n`;
}
