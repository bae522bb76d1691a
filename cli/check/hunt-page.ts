import type { Page } from "playwright-core";
import scanScript from "../../content/deep-scan/deep-scan.ts?page-script";
import shimsScript from "../../content/shims/private-stores.ts?page-script";
import { type HuntProgress, runHunt } from "../../core/hunt/hunt.ts";
import { DEFAULT_CYCLES, DEFAULT_TIMEOUT_MS } from "../../core/hunt/limits.ts";
import type { HuntTarget } from "../../core/hunt/target.ts";
import { sendByEvaluating } from "../../core/protocol/probe-client.ts";
import { PROBE_GLOBAL } from "../../core/protocol/wire.ts";
import type { Report } from "../../core/report/format.ts";
import { buildReport } from "../../core/report/write-report.ts";
import { Session } from "../../core/session/session.ts";
import { createTraceResolver } from "../../core/sources/trace-resolver.ts";
import { type Action, runStep, type Stage, settle, waitUntilReady } from "./actions.ts";
import { PageLink } from "./page-link.ts";
import { textLoader } from "./page-text.ts";
import { readProbe, readReader } from "./probe-script.ts";

export interface HuntOptions {
  /** One cycle, which should end where it began: an expression to await in the page, or a function of the page. */
  step: Action;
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

/** Listing a very large heap takes a while, whatever the limit for a step. */
const LEAST_PATIENCE_MS = 120_000;

const LATE_PROBE =
  "The probe started after the page, so creation sites and directives from before the hunt are unknown. Call installProbe(page) before page.goto to have them.";

export function targetOn(link: PageLink): HuntTarget {
  const resolver = createTraceResolver(textLoader(link));
  const evaluate = (script: string): Promise<unknown> => link.evaluate(script);
  return {
    resolver,
    session: new Session(sendByEvaluating(evaluate, readReader), resolver),
    async collectGarbage() {
      // The console keeps what was logged, but only while a debugger like this one listens.
      await link.send("Runtime.discardConsoleEntries");
      await link.send("HeapProfiler.collectGarbage");
    },
    deepScan: { scanScript, shimsScript, evaluate, withDebugger: (work) => work(link) },
  };
}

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

async function huntOn(stage: Stage, options: HuntOptions): Promise<Report> {
  const { step, ready, iterations = DEFAULT_CYCLES, warmUp, ignore = [], onProgress, signal } = options;
  const isLate = await startProbeIfAbsent(stage.link);
  if (ready !== undefined) await waitUntilReady(stage, ready);
  const target = targetOn(stage.link);
  const act = async ({ phase, cycle }: HuntProgress): Promise<void> => {
    await runStep(stage, step, `The step of ${phase === "warm-up" ? "warm-up cycle" : "cycle"} ${cycle}`);
    await settle(stage);
  };
  const result = await runHunt(target, { act, cycles: iterations, warmUp, onProgress, signal });
  const findings = result.findings.filter(({ id, name }) => !ignore.includes(id) && !ignore.includes(name));
  const ignored = result.findings.filter((finding) => !findings.includes(finding)).map(({ name }) => name);
  const notes = [
    ...result.hunt.notes,
    ...(isLate ? [LATE_PROBE] : []),
    ...(ignored.length > 0 ? [`Ignored: ${ignored.join(", ")}.`] : []),
  ];
  return buildReport({ source: target.session, findings, hunt: { ...result.hunt, notes } });
}

/**
 * Hunts for leaks in the top frame of a Chromium page, by repeating `step` across forced garbage collections.
 * A leak is a finding in the report; the promise rejects only where the hunt could not be carried out.
 */
export async function hunt(page: Page, options: HuntOptions): Promise<Report> {
  const { step, timeout = DEFAULT_TIMEOUT_MS } = options;
  if (typeof step !== "function" && (typeof step !== "string" || step.trim() === "")) {
    throw new TypeError("hunt needs a step: an expression, or a function that takes the page.");
  }
  if (!(timeout > 0 && timeout < 2 ** 31))
    throw new RangeError(`The timeout must be a number of milliseconds, not ${timeout}.`);
  const link = await PageLink.open(page, Math.max(LEAST_PATIENCE_MS, timeout + 1_000));
  try {
    return await huntOn({ page, link, timeoutMs: timeout }, options);
  } finally {
    await link.close();
  }
}
