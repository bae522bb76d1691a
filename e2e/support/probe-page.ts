import type { Page } from "playwright-core";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { PipedTab } from "../../cli/browser/piped-tab.ts";
import { type Tab, tabOf } from "../../cli/browser/tab.ts";
import { nextFrame } from "../../cli/check/own-world.ts";
import { PageLink } from "../../cli/check/page-link.ts";
import { readProbe, readReader } from "../../cli/check/probe-script.ts";
import type { Finding } from "../../core/findings/finding.ts";
import { sendByEvaluating } from "../../core/protocol/probe-client.ts";
import type { PageState } from "../../core/session/page-state.ts";
import { Session } from "../../core/session/session.ts";
import type { LoadText } from "../../core/sources/positions.ts";
import { createTraceResolver } from "../../core/sources/trace-resolver.ts";
import { evaluateIn } from "./evaluate.ts";
import { LOAD_LIMIT_MS, newPlaywrightPage, newTab, startLightBrowser } from "./light-browser.ts";
import { Pool } from "./pool.ts";
import { startServer, type TestServer } from "./server.ts";

export interface ProbePage {
  url: string;
  cdp: PageLink;
  session: Session;
  /** The uncaught exceptions in the page, without their stacks. */
  errors: string[];
  /** Awaits an expression in the page. Unlike Playwright's, it needs none of the page's built-ins. */
  // biome-ignore lint/suspicious/noExplicitAny: whatever the page answers
  evaluate(expression: string): Promise<any>;
  /** Forces a full garbage collection. */
  collectGarbage(): Promise<void>;
  /** Refreshes the session across two full collections, so that only what survives is left. */
  settle(): Promise<PageState>;
  /** The suspects once settled. */
  findings(): Promise<Finding[]>;
}

export interface OpenOptions {
  /** False opens the bare page. */
  probe?: boolean;
  /** Runs in each document, after the probe and before the page. */
  initScript?: string;
}

interface LoadingTab extends Tab {
  goto(url: string, timeoutMs: number): Promise<unknown>;
}

export const PATIENCE_MS = 180_000;

const loadFromLoopback: LoadText = async (url) => {
  if (URL.parse(url)?.hostname !== "127.0.0.1") return null;
  const response = await fetch(url).catch(() => null);
  return response?.ok ? response.text() : null;
};

/** Loads a URL with dist/probe.js running before its first script, and a core Session on it. */
export async function openProbePage(
  tab: LoadingTab,
  url: string,
  options: OpenOptions = {},
): Promise<ProbePage> {
  const cdp = await PageLink.open(tab, PATIENCE_MS);
  const errors: string[] = [];
  cdp.on("Runtime.exceptionThrown", ({ exceptionDetails: { exception, text } }) =>
    errors.push(String(exception?.description ?? exception?.value ?? text).split(/\n +at /, 1)[0]),
  );
  const scripts = [options.probe !== false && (await readProbe()), options.initScript].filter(Boolean);
  await Promise.all([
    cdp.send("Page.enable"),
    cdp.send("Runtime.enable"),
    ...scripts.map((source) => cdp.send("Page.addScriptToEvaluateOnNewDocument", { source })),
  ]);
  await tab.goto(url, LOAD_LIMIT_MS);

  const evaluate = (expression: string): Promise<unknown> => evaluateIn(cdp, expression);
  const session = new Session(
    sendByEvaluating((script) => evaluateIn(cdp, script, false), readReader),
    createTraceResolver(loadFromLoopback),
  );
  const collectGarbage = async (): Promise<void> => {
    // Rendering holds on to removed elements until the next frame.
    await nextFrame(cdp);
    await cdp.send("HeapProfiler.collectGarbage");
  };
  const settle = async (): Promise<PageState> => {
    for (let round = 0; round < 2; round++) {
      await session.refresh();
      await collectGarbage();
    }
    return session.refresh();
  };
  const findings = (): Promise<Finding[]> => settle().then(() => session.suspects());
  return { url, cdp, session, errors, evaluate, collectGarbage, settle, findings };
}

const tabs = new Pool(newTab, async (tab) => {
  const session = await tab.attach();
  await session.send("Page.navigate", { url: "about:blank" });
  await session.detach();
});

/** A new tab takes longer than most tests. */
async function openInSharedTab(url: string, options?: OpenOptions): Promise<ProbePage> {
  const tab = await tabs.borrow();
  const page = await openProbePage(tab, url, options);
  onTestFinished(async ({ task }) => {
    if (task.result?.state === "fail") return tab.close();
    // The scripts for new documents go with their session.
    await page.cdp.close();
    await tabs.giveBack(tab);
  });
  return page;
}

/** For what depends on how the engine is set up. The browser quits when the test ends. */
export async function openInOwnBrowser(url: string, engineFlags: string[] = []): Promise<ProbePage> {
  const browser = await startLightBrowser(engineFlags);
  onTestFinished(() => browser.close());
  return openProbePage(await PipedTab.open(browser), url);
}

async function openInPlaywright(url: string, options?: OpenOptions): Promise<ProbePage & { page: Page }> {
  const page = await newPlaywrightPage();
  return { ...(await openProbePage({ ...tabOf(page), goto: () => page.goto(url) }, url, options)), page };
}

export interface ProbeRig {
  readonly server: TestServer;
  /** Opens a URL; the page is left when the test ends. */
  open(url: string, options?: OpenOptions): Promise<ProbePage>;
  /** Serves and opens a document. */
  openHtml(html: string, options?: OpenOptions): Promise<ProbePage>;
  openInPlaywright: typeof openInPlaywright;
}

/** One server for a test file, and the shared browser. Call it at the top level. */
export function useProbeRig(): ProbeRig {
  let server: TestServer;
  beforeAll(async () => {
    server = await startServer();
  });
  afterAll(() => server?.close());
  return {
    get server() {
      return server;
    },
    openInPlaywright,
    open: openInSharedTab,
    openHtml: (html, options) => openInSharedTab(server.page(html), options),
  };
}
