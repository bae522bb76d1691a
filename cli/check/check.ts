import { statSync } from "node:fs";
import { mkdir, rename, rm, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import type { Report } from "../../core/report/format.ts";
import { countConfirmed } from "../../core/report/phrases.ts";
import { serializeReport } from "../../core/report/write-report.ts";
import type { CheckCommand } from "../arguments.ts";
import { launchBrowser } from "../browser/launch.ts";
import { fileError } from "../file-errors.ts";
import { siteUrl } from "../open.ts";
import { formatReport } from "../print/findings.ts";
import { safeText, styleFor } from "../print/terminal.ts";
import { type Action, gistOf, withinLimit } from "./actions.ts";
import { hunt } from "./hunt-page.ts";
import { installProbe } from "./probe-script.ts";
import { ProgressPrinter } from "./progress.ts";
import { loadScenario, type Scenario } from "./scenario.ts";

/** Without the name of Playwright's method, which the user did not call. */
function causeOf(thrown: unknown): string {
  return gistOf(thrown).replace(/^\w+\.\w+: /, "");
}

/** A file may carry a query: `page.html?v=1`. */
function pageUrl(target: string): string {
  if (/^(?:https?|file):\/\//i.test(target)) return target;
  const [path = target] = target.split(/[?#]/, 1);
  for (const file of [target, path]) {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (stats?.isDirectory())
      throw new Error(`Cannot open ${target}: it is a folder. Name an HTML file or a URL.`);
    if (stats) return pathToFileURL(resolve(file)).href + target.slice(file.length);
  }
  const looksLikeFile =
    /^[./\\~]|^[a-z]:\\/i.test(path) ||
    (/\.html?$/i.test(path) && !/^[^/]*[.:][^/]*\/|^localhost\//.test(path));
  if (looksLikeFile) throw new Error(`Cannot open ${target}: no such file.`);
  return siteUrl(target);
}

/** Without the flag, a local page can load neither its modules nor its source maps. */
function launchFor(url: string): Promise<Browser> {
  return launchBrowser(url.startsWith("file:") ? ["--allow-file-access-from-files"] : []).catch((cause) => {
    const message = causeOf(cause);
    throw new Error(message.startsWith("No browser") ? message : `The browser did not start: ${message}`, {
      cause,
    });
  });
}

async function visit(page: Page, url: string, expectsSignIn: boolean): Promise<void> {
  const response = await page.goto(url).catch((cause) => {
    throw new Error(`Cannot reach ${url}: ${causeOf(cause).replace(` at ${url}`, "")}`, { cause });
  });
  const status = response?.status() ?? 200;
  if (status >= 400 && !(expectsSignIn && (status === 401 || status === 403))) {
    throw new Error(`Cannot reach ${url}: the server answered with HTTP ${status}.`);
  }
}

/** Written beside its place and then moved, so that a failure leaves an earlier report whole. */
async function saveReport(file: string, report: Report): Promise<void> {
  const existing = statSync(file, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) return writeFile(file, serializeReport(report));
  const draft = `${file}.${process.pid}.tmp`;
  await mkdir(dirname(file), { recursive: true });
  try {
    await writeFile(draft, serializeReport(report));
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
}

async function huntHeadless(command: CheckCommand, progress: ProgressPrinter): Promise<Report> {
  const { action, ready, iterations, warmUp, ignore } = command;
  const timeout = command.timeoutSeconds * 1000;
  const url = pageUrl(command.target);
  const { setup, step }: Pick<Scenario, "setup"> & { step: Action } =
    "scenario" in action ? await loadScenario(action.scenario) : action;
  progress.say(`Opening ${safeText(url)}`);
  const browser = await launchFor(url);
  try {
    const page = await browser.newPage();
    // Playwright gives up on a locator a little sooner, since it can say which one it was waiting for.
    page.setDefaultTimeout(timeout * 0.8);
    page.setDefaultNavigationTimeout(timeout);
    await installProbe(page);
    await visit(page, url, setup !== undefined);
    if (setup) {
      progress.say("Running the scenario's setup");
      await withinLimit(timeout, "The scenario's setup", () => setup(page));
    }
    return await hunt(page, {
      step,
      ready,
      iterations,
      warmUp,
      timeout,
      ignore,
      onProgress: progress.onProgress,
    });
  } finally {
    progress.end();
    await browser.close();
  }
}

/** `keyhole check`: answers with 1 if a leak is confirmed and 0 if none is. */
export async function check(command: CheckCommand): Promise<number> {
  const report = await huntHeadless(command, new ProgressPrinter());
  console.log(formatReport(report, styleFor(process.stdout)));
  const { json } = command;
  if (json !== undefined) {
    await saveReport(json, report).catch((thrown) => {
      throw fileError(`Cannot write ${json}`, thrown);
    });
  }
  if (countConfirmed(report.findings) > 0) return 1;
  if (report.hunt?.collected && report.hunt.deepScan) return 0;
  // A pass would claim more than was measured.
  throw new Error(`The hunt is incomplete. ${report.hunt?.notes[0]}`);
}
