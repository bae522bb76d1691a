import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { type HuntOptions, hunt, installProbe, type Report } from "../../cli/index.ts";
import { sharedBrowser } from "../support/probe-page.ts";
import { startServer, type TestServer } from "../support/server.ts";

/** The fewest cycles that still exercise every stage, to keep the tests quick. */
export const SHORT_HUNT = { step: "step()", warmUp: 2, iterations: 3 } satisfies HuntOptions;

export interface HuntRig {
  readonly server: TestServer;
  /** Opens a URL, with the probe unless told otherwise. The page closes when the test ends. */
  open(url: string, probe?: boolean): Promise<Page>;
  /** Opens a page whose only script is `source`, served as app.js so that its line numbers hold. */
  openScript(source: string, probe?: boolean): Promise<Page>;
  huntScript(source: string, options?: Partial<HuntOptions>): Promise<Report>;
}

/** One server for a test file, and a new page of the shared browser for each hunt. Call it at the top level. */
export function useHuntRig(): HuntRig {
  let server: TestServer;
  let browser: Browser;
  let scripts = 0;
  beforeAll(async () => {
    [server, browser] = await Promise.all([startServer(), sharedBrowser()]);
  });
  afterAll(() => server?.close());

  const open: HuntRig["open"] = async (url, probe = true) => {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    if (probe) await installProbe(page);
    await page.goto(url);
    return page;
  };
  const openScript: HuntRig["openScript"] = (source, probe) => {
    const script = server.serve(`/${++scripts}/app.js`, source);
    return open(server.page(`<div id="host"></div><script src="${script}"></script>`), probe);
  };
  return {
    get server() {
      return server;
    },
    open,
    openScript,
    huntScript: async (source, options) => hunt(await openScript(source), { ...SHORT_HUNT, ...options }),
  };
}

/** The number of the line of `source` that has `marker`. */
export function lineOf(source: string, marker: string): number {
  return source.split("\n").findIndex((line) => line.includes(marker)) + 1;
}
