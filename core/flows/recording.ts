import { parse, type Step, type UserFlow } from "@puppeteer/replay";
import type { DrivenTab, TabFrame } from "./driven-tab.ts";
import { withStep } from "./join-steps.ts";
import type { Omission, Recorded } from "./page-script.ts";

const MOST_STEPS = 500;

export const OMISSION_NOTES: Record<Omission, string> = {
  password: "What you typed in a password field was left out. Sign in first, and record only what follows.",
  file: "The choice of a file was left out: a recording cannot hold one.",
  drag: "A drag was recorded as a click. To hunt dragging, repeat it by hand.",
};

export interface Recording {
  flow: UserFlow;
  omissions: Omission[];
}

async function openingOf(tab: DrivenTab): Promise<UserFlow> {
  const { url, title, width, height } = await (await tab.top()).call("whereabouts");
  const screen = { deviceScaleFactor: 1, isMobile: false, hasTouch: false, isLandscape: false };
  const steps = [
    { type: "setViewport", width, height, ...screen },
    { type: "navigate", url },
  ];
  return parse({ title: title || url, steps });
}

/** Records what the user does in the tab until `stop` aborts. `onChange` is first called once it listens. */
export async function record(
  tab: DrivenTab,
  stop: AbortSignal,
  onChange: (recording: Recording) => void,
): Promise<void> {
  const documentId = await tab.documentId();
  const opening = await openingOf(tab);
  let steps: Step[] = [];
  const omissions = new Set<Omission>();
  const add = (news: Recorded, { path }: TabFrame): void => {
    const frame = path.length > 0 ? path : undefined;
    // Unlike `parseStep`, `parse` leaves no field that is undefined.
    const parsed = parse({ title: "", steps: news.steps.map((step) => ({ ...step, frame })) });
    steps = parsed.steps.reduce(withStep, steps);
    for (const omission of news.omissions) omissions.add(omission);
    onChange({ flow: { ...opening, steps: [...opening.steps, ...steps] }, omissions: [...omissions] });
  };
  let isOver = false;
  const follow = async (frame: TabFrame): Promise<void> => {
    const world = await tab.worldOf(frame);
    while (!isOver) add(await world.call("takeRecorded"), frame);
    add(await world.call("stopRecording"), frame);
  };

  const followed = new Map<string, Promise<void>>();
  try {
    await tab.poll(Infinity, async () => {
      const frames = await tab.frames();
      if (frames[0].loaderId !== documentId) {
        throw new Error(
          "The page loaded a new document, and a hunt must stay in one. Record an action that does.",
        );
      }
      if (steps.length > MOST_STEPS)
        throw new Error(`The recording passed ${MOST_STEPS} steps. Record one short action.`);
      // A frame's loop ends in an error when its document goes.
      for (const frame of frames.filter(({ id, loaderId }) => !followed.has(id + loaderId))) {
        followed.set(
          frame.id + frame.loaderId,
          follow(frame).catch(() => undefined),
        );
      }
      return stop.aborted;
    });
  } finally {
    isOver = true;
    await Promise.all(followed.values());
  }
}
