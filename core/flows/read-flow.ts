import { parse, parseStep, type Step, type UserFlow } from "@puppeteer/replay";
import { messageOf } from "../error-message.ts";
import { code } from "../findings/wording.ts";
import { parseJsonFile } from "../json-text.ts";
import { nameStep } from "./describe-step.ts";
import { partsOf } from "./flow.ts";
import { keyNamed } from "./keys.ts";

export const MAX_FLOW_BYTES = 5_000_000;

/** Chrome records these while an input method or an accent is at work. The field's change follows them. */
const SILENT_KEYS = ["Dead", "Process", "Unidentified"];

function whyUnsupported(step: Step): string | null {
  if (step.type === "customStep") return "only the tool that defines it can run it";
  if (step.type === "close") return "a hunt must stay in its page";
  if (step.target !== undefined && step.target !== "main")
    return `its target is ${code(step.target)} and not "main", so it acts in another tab or another site's frame`;
  if (step.type === "navigate" && !/^(https?|file):$/.test(URL.parse(step.url)?.protocol ?? "")) {
    return "its address is not an http, https or file URL";
  }
  if ("key" in step && !keyNamed(step.key) && !SILENT_KEYS.includes(step.key))
    return "Keyhole does not know that key";
  return null;
}

/** The parser does not say which step it refuses, so each is tried first. */
function checkStep(json: unknown, index: number): void {
  let step: Step;
  try {
    step = parseStep(json);
  } catch (cause) {
    throw new Error(`Step ${index + 1} cannot be read: ${messageOf(cause)}.`, { cause });
  }
  const reason = whyUnsupported(step);
  if (reason) throw new Error(`${nameStep(step, index)} is not supported: ${reason}.`);
}

function parseRecording(json: unknown): UserFlow {
  try {
    return parse(json);
  } catch (cause) {
    throw new Error(`It is not a recording in Chrome Recorder's JSON format: ${messageOf(cause)}.`, {
      cause,
    });
  }
}

/** Throws sentences for the user. */
export function parseFlow(json: unknown): UserFlow {
  const steps = (json as { steps?: unknown } | null)?.steps;
  if (Array.isArray(steps)) steps.forEach(checkStep);
  const flow = parseRecording(json);
  if (partsOf(flow).cycle.length > 0) return flow;
  throw new Error("It has no step to repeat, after its opening viewport and navigation.");
}

export function checkFlowSize(bytes: number): void {
  if (bytes > MAX_FLOW_BYTES)
    throw new Error(`It is too large: a recording may have ${MAX_FLOW_BYTES / 1e6} MB.`);
}

export function readFlow(bytes: Uint8Array): UserFlow {
  checkFlowSize(bytes.length);
  return parseFlow(parseJsonFile(bytes));
}
