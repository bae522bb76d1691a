import type { Page } from "playwright-core";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import type { Tab } from "../../cli/browser/tab.ts";
import { type HuntSettings, huntStep } from "../../cli/check/hunt-page.ts";
import { PageLink } from "../../cli/check/page-link.ts";
import { installProbe, type Report } from "../../cli/index.ts";
import { evaluateIn } from "../support/evaluate.ts";
import { LOAD_LIMIT_MS, newPlaywrightPage, newTab } from "../support/light-browser.ts";
import { PATIENCE_MS } from "../support/probe-page.ts";
import { startServer, type TestServer } from "../support/server.ts";

type Options = HuntSettings & { step?: string };

/** The fewest cycles that still exercise every stage, to keep the tests quick. */
export const SHORT_HUNT = { step: "step()", warmUp: 2, iterations: 3 } satisfies Options;

export interface HuntedPage {
  tab: Tab;
  cdp: PageLink;
  evaluate(expression: string): Promise<unknown>;
  /** A short one, unless the options say otherwise. */
  hunt(options?: Options): Promise<Report>;
}

/** Opens a URL in a process of its own, with the probe unless told otherwise. It closes when the test ends. */
export async function openForHunt(url: string, probe = true): Promise<HuntedPage> {
  const tab = await newTab();
  onTestFinished(() => tab.close());
  if (probe) await installProbe(tab);
  await tab.goto(url, LOAD_LIMIT_MS);
  const cdp = await PageLink.open(tab, PATIENCE_MS);
  return {
    tab,
    cdp,
    evaluate: (expression) => evaluateIn(cdp, expression),
    hunt: (options) => huntStep(tab, options?.step ?? SHORT_HUNT.step, { ...SHORT_HUNT, ...options }),
  };
}

export async function huntUrl(url: string, options?: Options): Promise<Report> {
  return (await openForHunt(url)).hunt(options);
}

export async function openInPlaywright(url: string, probe = true): Promise<Page> {
  const page = await newPlaywrightPage();
  if (probe) await installProbe(page);
  await page.goto(url);
  return page;
}

export interface HuntRig {
  readonly server: TestServer;
  /** The URL of a page whose only script is `source`, served as app.js so that its line numbers hold. */
  app(source: string): string;
  openScript(source: string, probe?: boolean): Promise<HuntedPage>;
  huntScript(source: string, options?: Options): Promise<Report>;
}

/** One server for a test file. Call it at the top level. */
export function useHuntRig(): HuntRig {
  let server: TestServer;
  let scripts = 0;
  beforeAll(async () => {
    server = await startServer();
  });
  afterAll(() => server?.close());

  const app: HuntRig["app"] = (source) =>
    server.page(
      `<div id="host"></div><script src="${server.serve(`/${++scripts}/app.js`, source)}"></script>`,
    );
  return {
    get server() {
      return server;
    },
    app,
    openScript: (source, probe) => openForHunt(app(source), probe),
    huntScript: (source, options) => huntUrl(app(source), options),
  };
}
