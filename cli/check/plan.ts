import type { SetViewportStep, UserFlow } from "@puppeteer/replay";
import { movedTo, partsOf } from "../../core/flows/flow.ts";
import { readFlow } from "../../core/flows/read-flow.ts";
import { decodeJsonText } from "../../core/json-text.ts";
import { type CheckCommand, UsageError } from "../arguments.ts";
import { readBytes, readInput } from "../files.ts";
import type { LinkChoices } from "./hunt-flows.ts";
import { pageUrl } from "./page-url.ts";
import { loadScenario, type Scenario } from "./scenario.ts";

/** Where `keyhole check` goes, and what it repeats there. */
export interface Plan {
  url: string;
  viewport?: SetViewportStep | undefined;
  cycle: { step: string } | { scenario: Scenario } | { flow: UserFlow } | { links: LinkChoices };
}

function urlOf(target: string | undefined): string {
  if (target === undefined) throw new UsageError("check needs a URL or an HTML file.");
  return pageUrl(target);
}

/** The Recorder's export is named after the recording, and is sometimes saved with no `.json`. */
async function isRecording(file: string): Promise<boolean> {
  if (/\.[cm]?[jt]s$/i.test(file)) return false;
  if (/\.json$/i.test(file)) return true;
  return decodeJsonText(await readBytes(file, `the scenario ${file}`))?.startsWith("{") ?? true;
}

/** A bare origin moves the recording to that server, and a fuller address replaces its first page. */
function planRecording(recorded: UserFlow, target: string | undefined): Plan {
  const given = urlOf(target ?? partsOf(recorded).startUrl);
  const flow = movedTo(recorded, given);
  const { viewport, startUrl } = partsOf(flow);
  const origin = URL.parse(given)?.origin;
  const isBare = [origin, `${origin}/`].includes(given) && startUrl?.startsWith(`${origin}/`);
  return { url: (isBare && startUrl) || given, viewport, cycle: { flow } };
}

export async function planFor({ target, action }: CheckCommand): Promise<Plan> {
  if (!("scenario" in action)) return { url: urlOf(target), cycle: action };
  const file = action.scenario;
  if (await isRecording(file)) return planRecording(await readInput(file, "the recording", readFlow), target);
  const url = urlOf(target);
  return { url, cycle: { scenario: await loadScenario(file) } };
}
