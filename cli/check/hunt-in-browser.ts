import type { Page } from "playwright-core";
import { NoLinkError } from "../../core/flows/explore.ts";
import type { Report } from "../../core/report/format.ts";
import type { CheckCommand } from "../arguments.ts";
import { safeText } from "../print/terminal.ts";
import { withinLimit } from "./actions.ts";
import { huntFlow, huntLinks, type LinksReport } from "./hunt-flows.ts";
import { huntStep } from "./hunt-page.ts";
import { causeOf, type OpenPage, openPage } from "./open-page.ts";
import type { Plan } from "./plan.ts";
import type { ProgressPrinter } from "./progress.ts";

const WITHOUT_LINKS =
  "Pass --step EXPR or --scenario FILE with an action to repeat, or --link SELECTOR for buttons that navigate.";

async function visit({ goto }: OpenPage, { url, cycle }: Plan): Promise<void> {
  const status = await goto(url).catch((cause) => {
    throw new Error(`Cannot reach ${url}: ${causeOf(cause).replace(` at ${url}`, "")}`, { cause });
  });
  const awaitsSignIn = "scenario" in cycle && cycle.scenario.setup && (status === 401 || status === 403);
  if (status !== undefined && status >= 400 && !awaitsSignIn) {
    throw new Error(`Cannot reach ${url}: the server answered with HTTP ${status}.`);
  }
}

async function huntCycle(
  { tab, page }: OpenPage,
  command: CheckCommand,
  { cycle }: Plan,
  progress: ProgressPrinter,
): Promise<LinksReport> {
  const { ready, iterations, warmUp, ignore, timeoutSeconds, json, html } = command;
  const { onProgress, onLink } = progress;
  const findingsOnly = json === undefined && html === undefined;
  const settings = {
    ready,
    iterations,
    warmUp,
    ignore,
    onProgress,
    findingsOnly,
    timeout: timeoutSeconds * 1000,
  };
  const alone = (report: Report): LinksReport => ({ report, failures: [] });
  if ("step" in cycle) return alone(await huntStep(tab, cycle.step, settings));
  if ("flow" in cycle) return alone(await huntFlow(tab, cycle.flow, settings));
  if ("links" in cycle) {
    return huntLinks(tab, { ...cycle.links, onLink }, settings).catch((cause) => {
      throw cause instanceof NoLinkError ? new Error(`${cause.message} ${WITHOUT_LINKS}`, { cause }) : cause;
    });
  }
  const { setup, step } = cycle.scenario;
  if (setup) {
    progress.say("Running the scenario's setup");
    await withinLimit(settings.timeout, "The scenario's setup", () => setup(page as Page));
  }
  return alone(await huntStep(tab, () => step(page as Page), settings));
}

/** Starts a browser, and carries the plan out in it. */
export async function huntInBrowser(
  command: CheckCommand,
  plan: Plan,
  progress: ProgressPrinter,
): Promise<LinksReport> {
  const opened = await openPage(command, plan);
  try {
    progress.say(`Opening ${safeText(plan.url)}`);
    await visit(opened, plan);
    return await huntCycle(opened, command, plan, progress);
  } finally {
    progress.end();
    await opened.close();
  }
}
