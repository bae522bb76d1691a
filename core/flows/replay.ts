import { mouseButtonMap, type Step, type UserFlow } from "@puppeteer/replay";
import { messageOf } from "../error-message.ts";
import type { HuntResult } from "../hunt/hunt.ts";
import { within } from "../within.ts";
import { nameStep } from "./describe-step.ts";
import { type DrivenTab, LEFT_DOCUMENT } from "./driven-tab.ts";
import { type CycleStep, partsOf } from "./flow.ts";
import { isAsAwaited, locate, matchesOf, type Scene, waitInFrame } from "./locate.ts";
import type { World } from "./world.ts";

/** Beyond a step's own limit: the time for its input to be handled, and for the page to settle. */
const PATIENCE_MS = 20_000;
/** Pages delay a tooltip, and a search as one types. To move on sooner would skip the very work that may leak. */
const ANSWER_MS: Record<string, number> = { hover: 1_000, change: 600, scroll: 300, setViewport: 300 };
const SILENT_PAGE = "The page did not answer. It may be busy, paused, or showing a dialog.";

/** Within one document, an address is reached by Back or Forward, or by a change of the fragment. */
async function navigate({ tab, limitMs }: Scene, url: string): Promise<void> {
  const { entries, currentIndex } = await tab.history();
  const [earlier, later] = [entries.slice(0, currentIndex).reverse(), entries.slice(currentIndex + 1)];
  const entry = [...earlier.slice(0, 1), ...later.slice(0, 1), ...earlier].find((each) => each.url === url);
  const current = entries[currentIndex]?.url ?? "";
  if (current === url) return;
  if (entry) return tab.traverseTo(entry.id, limitMs);
  if (!url.startsWith(`${current.split("#")[0]}#`)) {
    throw new Error("It would load a new document, and a hunt must stay in one. Click a link instead.");
  }
  await tab.cdp.send("Page.navigate", { url });
}

async function perform(scene: Scene, step: Step): Promise<unknown> {
  const { tab } = scene;
  switch (step.type) {
    case "click":
    case "doubleClick": {
      const { point, isSelect } = await locate(scene, step.selectors, { x: step.offsetX, y: step.offsetY });
      // Its list of options would open and swallow the next input. The change that follows makes the choice.
      if (isSelect) return undefined;
      const button = mouseButtonMap.get(step.button ?? "primary") ?? "left";
      return tab.input.click(point, {
        button,
        clicks: step.type === "click" ? 1 : 2,
        heldMs: step.duration ?? 0,
      });
    }
    case "hover":
      return tab.input.move((await locate(scene, step.selectors)).point);
    case "change": {
      const begin = async (world: World): Promise<string | null> => {
        const elements = await matchesOf(world, step.selectors);
        return elements && world.call("beginChange", elements, step.value);
      };
      const state = await waitInFrame(scene, begin, () => "The field was not found or stayed disabled");
      return state === "to type" && tab.input.type(step.value);
    }
    case "keyDown":
    case "keyUp":
      return tab.input.key(step.type, step.key);
    case "scroll":
      return waitInFrame(
        scene,
        async (world) => {
          const elements = "selectors" in step ? await matchesOf(world, step.selectors) : null;
          if ("selectors" in step && !elements) return false;
          await world.call("scroll", elements, { x: step.x ?? 0, y: step.y ?? 0 });
          return true;
        },
        () => "The element was not found",
      );
    case "waitForElement":
      return waitInFrame(
        scene,
        (world) => isAsAwaited(world, step),
        () => "The elements were not as awaited",
      );
    case "waitForExpression": {
      const test = `async function () { return !!(await (${step.expression.replace(/[;\s]+$/, "")}\n)) }`;
      return waitInFrame(
        scene,
        (world) => world.callAsPage(test, null),
        () => "The expression stayed false",
      );
    }
    case "navigate":
      return navigate(scene, step.url);
    case "setViewport": {
      const { width, height, deviceScaleFactor, isMobile: mobile } = step;
      return tab.emulate(
        ["Emulation.setDeviceMetricsOverride", { width, height, deviceScaleFactor, mobile }],
        ["Emulation.clearDeviceMetricsOverride", {}],
      );
    }
    case "emulateNetworkConditions": {
      const { download: downloadThroughput, upload: uploadThroughput, latency } = step;
      const offline = !downloadThroughput && !uploadThroughput;
      return tab.cdp.send("Network.emulateNetworkConditions", {
        offline,
        latency,
        downloadThroughput,
        uploadThroughput,
      });
    }
    default:
      throw new Error("It is not supported.");
  }
}

/** Rejects if the page does not answer in time, or is left meanwhile. */
export async function actInDocument(
  tab: DrivenTab,
  limitMs: number,
  act: () => Promise<void>,
): Promise<void> {
  const run = async (): Promise<void> => {
    const before = await tab.documentId();
    try {
      await act();
    } catch (thrown) {
      if ((await tab.documentId()) === before) throw thrown;
    }
    if ((await tab.documentId()) !== before) throw new Error(LEFT_DOCUMENT);
    await (await tab.top()).release();
  };
  tab.throwIfCancelled();
  await within(limitMs + PATIENCE_MS, SILENT_PAGE, run());
}

/** Performs a step with real input, and waits for the page to settle. Rejects with sentences that start with "It" or "The". */
export function replayStep(tab: DrivenTab, step: Step, limitMs: number): Promise<void> {
  return actInDocument(tab, limitMs, async () => {
    await perform({ tab, limitMs, frame: ("frame" in step && step.frame) || [] }, step);
    // A key that is held repeats nothing here, so only its release needs the wait.
    if (step.type !== "keyDown") await tab.settle(ANSWER_MS[step.type]);
  });
}

/** Ends a cycle as a person does who goes back to DevTools: no key held, and the pointer off the page. */
export async function endCycle(tab: DrivenTab): Promise<void> {
  await within(
    PATIENCE_MS,
    SILENT_PAGE,
    tab.input.rest().then(() => tab.settle()),
  );
  tab.historyKeys.endCycle();
}

export interface ReplayOptions {
  /** For a step that has no limit in the recording. */
  limitMs: number;
  onStep?: ((step: CycleStep) => void) | undefined;
}

/** Replays the recording's cycle once. A failure names its step. */
export async function replayCycle(
  tab: DrivenTab,
  flow: UserFlow,
  { limitMs, onStep }: ReplayOptions,
): Promise<void> {
  for (const { step, index } of partsOf(flow).cycle) {
    onStep?.({ step, index });
    try {
      await replayStep(tab, step, step.timeout ?? flow.timeout ?? limitMs);
    } catch (cause) {
      tab.throwIfCancelled();
      throw new Error(`${nameStep(step, index)} failed. ${messageOf(cause)}`, { cause });
    }
  }
  await endCycle(tab);
}

/** Runs one hunt, whose cycle is `act`. */
export type HuntWith = (act: () => Promise<void>) => Promise<HuntResult>;

export async function huntRecording(
  tab: DrivenTab,
  flow: UserFlow,
  options: ReplayOptions,
  hunt: HuntWith,
): Promise<HuntResult> {
  await tab.settle();
  return tab.historyKeys.setAside(await hunt(() => replayCycle(tab, flow, options)));
}
