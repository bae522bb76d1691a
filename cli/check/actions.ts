import { setTimeout as delay } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import type { Page } from "playwright-core";
import { messageOf } from "../../core/error-message.ts";
import { within } from "../../core/within.ts";
import { nextFrame } from "./own-world.ts";
import { PageException, type PageLink, type Remote } from "./page-link.ts";

/** An expression to run in the page and await, or a function that drives the page. */
export type Action<YourPage = Page> = string | ((page: YourPage) => unknown);

/** An action whose function already has its page. */
export type Step = string | (() => unknown);

export interface Stage {
  link: PageLink;
  timeoutMs: number;
}

const READY_POLL_MS = 50;
const FRAME_LIMIT_MS = 200;
const OBJECT_GROUP = "keyhole-action";
const NAME = /^\s*[\w$]+(?:\??\.[\w$]+)*\s*$/;
const FUNCTION_LITERAL = /^\s*(?:async\s*)?(?:\([^()]*\)|[\w$]+)\s*=>/;
const NAVIGATED = /context was destroyed|target navigated|Cannot find context/i;

/** An object's value stays in the page, where sending it could run its getters or fail on a cycle. */
const AWAIT_THIS =
  "async function () { const value = await this; return value === false || value === null ? value : true }";

/** Runs a script as the Console would, with `await` and `const`. A function, or the name of one, is called. */
async function runInPage(link: PageLink, script: string, sourceName: string): Promise<Remote> {
  const common = { awaitPromise: true, objectGroup: OBJECT_GROUP };
  try {
    const expression = `${script}\n//# sourceURL=${sourceName}`;
    const result = await link.run("Runtime.evaluate", { ...common, expression, replMode: true });
    const { objectId, type } = result;
    if (type === "function" && (NAME.test(script) || FUNCTION_LITERAL.test(script))) {
      const returned = await runInPage(link, `(${script})()`, sourceName);
      // A function that returns nothing has done its work, unlike a name that is not defined yet.
      return returned.type === "undefined" ? { type: "boolean", value: true } : returned;
    }
    if (!objectId || type === "symbol") return result;
    return await link.run("Runtime.callFunctionOn", { ...common, objectId, functionDeclaration: AWAIT_THIS });
  } finally {
    await link.send("Runtime.releaseObjectGroup", { objectGroup: OBJECT_GROUP }).catch(() => undefined);
  }
}

/** The first line, and what Playwright's call log says that it was waiting for. */
export function gistOf(thrown: unknown): string {
  const text = messageOf(thrown);
  const awaited = /\nCall log:\s+- (waiting for .*)/.exec(stripVTControlCharacters(text))?.[1];
  return `${text.split("\n", 1)[0]}${awaited ? ` It was ${awaited}.` : ""}`;
}

/** Gives an action its time limit, and its failure a message that starts with `what`. */
export function withinLimit(timeoutMs: number, what: string, work: () => unknown): Promise<void> {
  const attempt = async (): Promise<void> => {
    try {
      await work();
    } catch (cause) {
      const message = gistOf(cause);
      const how = NAVIGATED.test(message)
        ? "reloaded or left the page, and a hunt must stay in one document."
        : `failed: ${message}`;
      throw new Error(`${what} ${how}`, { cause });
    }
  };
  return within(timeoutMs, `${what} timed out: it did not finish within ${timeoutMs / 1000} s.`, attempt());
}

async function perform({ link, timeoutMs }: Stage, what: string, work: () => unknown): Promise<void> {
  try {
    await withinLimit(timeoutMs, what, work);
  } catch (thrown) {
    await link.checkPulse();
    throw thrown;
  }
}

export function runStep(stage: Stage, step: Step, what: string): Promise<void> {
  return perform(stage, what, () =>
    typeof step === "string" ? runInPage(stage.link, step, "--step") : step(),
  );
}

/** Lets the page's observers and rendering catch up. A hidden page has no frames, hence the limit. */
export async function settle({ link }: Stage): Promise<void> {
  await within(FRAME_LIMIT_MS, "", nextFrame(link)).catch(() => undefined);
}

/** Awaits the expression, again and again while it is false or null, or is a name that is not defined yet. */
export function waitUntilReady(stage: Stage, expression: string): Promise<void> {
  const isName = NAME.test(expression);
  let waiting = true;
  const isReady = async (): Promise<boolean> => {
    try {
      const { type, value } = await runInPage(stage.link, expression, "--ready");
      return value !== false && value !== null && !(isName && type === "undefined");
    } catch (thrown) {
      if (isName && thrown instanceof PageException && thrown.message.startsWith("ReferenceError"))
        return false;
      throw thrown;
    }
  };
  return perform(stage, `The ready expression (${expression})`, async () => {
    while (waiting && !(await isReady())) await delay(READY_POLL_MS);
  }).finally(() => {
    waiting = false;
  });
}
