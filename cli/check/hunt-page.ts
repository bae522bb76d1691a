import type { Page } from "playwright-core";
import { isMeantBy } from "../../core/findings/identity.ts";
import { ENABLE_REQUESTS, Requests } from "../../core/flows/requests.ts";
import { type HuntPlan, type HuntProgress, type HuntResult, runHunt } from "../../core/hunt/hunt.ts";
import { DEFAULT_CYCLES, DEFAULT_TIMEOUT_MS } from "../../core/hunt/limits.ts";
import { PROBE_GLOBAL } from "../../core/protocol/wire.ts";
import type { Report } from "../../core/report/format.ts";
import { buildReport, type ReportParts } from "../../core/report/write-report.ts";
import { type Tab, tabOf } from "../browser/tab.ts";
import { type Action, runStep, type Stage, type Step, settle, waitUntilReady } from "./actions.ts";
import { targetOn } from "./hunt-target.ts";
import { PageLink } from "./page-link.ts";
import { type AnyPage, readProbe } from "./probe-script.ts";

export interface HuntSettings {
  /** An expression to await before the first cycle. */
  ready?: string | undefined;
  /** How many cycles are measured. The default is 7. */
  iterations?: number | undefined;
  /** Cycles before the baseline. By default from 2 to 50, more if they are quick. */
  warmUp?: number | undefined;
  /** The limit for each step, in milliseconds. The default is 30,000. */
  timeout?: number | undefined;
  /** Names or ids of findings to leave out. */
  ignore?: readonly string[] | undefined;
  onProgress?: ((progress: HuntProgress) => void) | undefined;
  signal?: AbortSignal | undefined;
}

export interface HuntOptions<YourPage = Page> extends HuntSettings {
  /** One cycle, which should end where it began: an expression to await in the page, or a function of the page. */
  step: Action<YourPage>;
}

/** What the command line may also ask for. */
export interface RunSettings extends HuntSettings, Pick<ReportParts, "findingsOnly"> {}

/** Decides what the cycles are, and runs one hunt or several through `huntWith`. */
type Conduct = (
  stage: Stage,
  huntWith: (act: HuntPlan["act"], requests: Requests) => Promise<HuntResult>,
) => Promise<HuntResult>;

/** Listing a very large heap takes a while, whatever the limit for a step. */
const LEAST_PATIENCE_MS = 120_000;

const LATE_PROBE =
  "The probe started after the page, so creation sites and directives from before the hunt are unknown. Call installProbe(page) before page.goto to have them.";

/** Answers whether it had to. */
async function startProbeIfAbsent(link: PageLink): Promise<boolean> {
  if (await link.evaluate(`"${PROBE_GLOBAL}" in this`)) return false;
  await link.evaluate(`${await readProbe()};0`).catch((cause) => {
    throw new Error("The probe cannot start in this page now. Call installProbe(page) before page.goto.", {
      cause,
    });
  });
  return true;
}

async function huntOn(stage: Stage, settings: RunSettings, conduct: Conduct): Promise<Report> {
  const { ready, iterations: cycles = DEFAULT_CYCLES, warmUp, ignore = [], onProgress, signal } = settings;
  const isLate = await startProbeIfAbsent(stage.link);
  if (ready !== undefined) await waitUntilReady(stage, ready);
  // It reads nothing before the first hunt, so a reload until then does no harm.
  const target = targetOn(stage.link);
  target.session.readsEvents = !settings.findingsOnly;
  const result = await conduct(stage, (act, requests) =>
    runHunt(target, { act, cycles, warmUp, requests, onProgress, signal }),
  );
  const findings = result.findings.filter((finding) => !ignore.some((word) => isMeantBy(finding, word)));
  const ignored = result.findings.filter((finding) => !findings.includes(finding)).map(({ name }) => name);
  const notes = [
    ...result.hunt.notes,
    ...(isLate ? [LATE_PROBE] : []),
    ...(ignored.length > 0 ? [`Ignored: ${ignored.join(", ")}.`] : []),
  ];
  return buildReport({
    source: target.session,
    findings,
    hunt: { ...result.hunt, notes },
    findingsOnly: settings.findingsOnly,
  });
}

export async function huntIn(tab: Tab, settings: RunSettings, conduct: Conduct): Promise<Report> {
  const { timeout = DEFAULT_TIMEOUT_MS } = settings;
  if (!(timeout > 0 && timeout < 2 ** 31))
    throw new RangeError(`The timeout must be a number of milliseconds, not ${timeout}.`);
  const link = await PageLink.open(tab, Math.max(LEAST_PATIENCE_MS, timeout + 1_000));
  try {
    return await huntOn({ link, timeoutMs: timeout }, settings, conduct);
  } finally {
    await link.close();
  }
}

export function huntStep(tab: Tab, step: Step, settings: RunSettings): Promise<Report> {
  return huntIn(tab, settings, async (stage, huntWith) => {
    const act: HuntPlan["act"] = async ({ phase, cycle }) => {
      await runStep(stage, step, `The step of ${phase === "warm-up" ? "warm-up cycle" : "cycle"} ${cycle}`);
      await settle(stage);
    };
    await stage.link.send(...ENABLE_REQUESTS);
    const requests = new Requests(stage.link);
    return huntWith(act, requests).finally(requests.stop);
  });
}

/**
 * Hunts for leaks in the top frame of a Chromium page, by repeating `step` across forced garbage collections.
 * A leak is a finding in the report; the promise rejects only where the hunt could not be carried out.
 */
export async function hunt<YourPage extends AnyPage = Page>(
  page: YourPage,
  options: HuntOptions<YourPage>,
): Promise<Report> {
  const { step } = options;
  if (typeof step !== "function" && (typeof step !== "string" || step.trim() === "")) {
    throw new TypeError("hunt needs a step: an expression, or a function that takes the page.");
  }
  return huntStep(
    tabOf(page as AnyPage as Page),
    typeof step === "string" ? step : () => step(page),
    options,
  );
}

/** Why a pass would claim more than was measured; null if it would not. */
export function whyIncomplete({ hunt: summary }: Report): string | null {
  return summary?.collected && summary.deepScan ? null : `The hunt is incomplete. ${summary?.notes[0]}`;
}
