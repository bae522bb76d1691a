import { type Browser, type CDPSession, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { QUIET_FLAGS } from "../../cli/browser/launch.ts";
import { readProbe, readReader } from "../../cli/check/probe-script.ts";
import type { Finding } from "../../core/findings/finding.ts";
import { sendByEvaluating } from "../../core/protocol/probe-client.ts";
import type { PageState } from "../../core/session/page-state.ts";
import { Session } from "../../core/session/session.ts";
import type { LoadText } from "../../core/sources/positions.ts";
import { createTraceResolver } from "../../core/sources/trace-resolver.ts";
import { oncePerWorker, Pool } from "./pool.ts";
import { startServer, type TestServer } from "./server.ts";

export interface ProbePage {
  page: Page;
  cdp: CDPSession;
  session: Session;
  /** Uncaught exceptions in the page. */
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

const loadFromLoopback: LoadText = async (url) => {
  if (URL.parse(url)?.hostname !== "127.0.0.1") return null;
  const response = await fetch(url).catch(() => null);
  return response?.ok ? response.text() : null;
};

/** In an isolated world, which neither the page nor the probe sees. */
async function nextFrame(cdp: CDPSession): Promise<void> {
  const { frameTree } = await cdp.send("Page.getFrameTree");
  const world = await cdp.send("Page.createIsolatedWorld", { frameId: frameTree.frame.id, worldName: "rig" });
  await cdp.send("Runtime.evaluate", {
    expression: "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))",
    contextId: world.executionContextId,
    awaitPromise: true,
  });
}

/** Loads a URL with dist/probe.js running before its first script, and a core Session on it. */
export async function openProbePage(page: Page, url: string, options: OpenOptions = {}): Promise<ProbePage> {
  const cdp = await page.context().newCDPSession(page);
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await cdp.send("Page.enable");
  for (const source of [options.probe === false ? "" : await readProbe(), options.initScript]) {
    if (source) await cdp.send("Page.addScriptToEvaluateOnNewDocument", { source });
  }
  await page.goto(url);

  const evaluate = async (expression: string, awaitPromise = true): Promise<unknown> => {
    const { result, exceptionDetails } = await cdp.send("Runtime.evaluate", {
      expression,
      awaitPromise,
      returnByValue: true,
    });
    if (exceptionDetails) throw new Error(exceptionDetails.exception?.description ?? exceptionDetails.text);
    return result.value;
  };
  const session = new Session(
    sendByEvaluating((script) => evaluate(script, false), readReader),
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
  return { page, cdp, session, errors, evaluate, collectGarbage, settle, findings };
}

export const sharedBrowser = oncePerWorker(() =>
  chromium.launch({ executablePath: process.env.KEYHOLE_LIGHT_BROWSER, args: QUIET_FLAGS }),
);

const tabs = new Pool(
  async () => (await sharedBrowser()).newPage(),
  (tab) => tab.goto("about:blank"),
);

/** A new tab takes longer than most tests. One whose Playwright page a test has used is not lent again. */
async function openInSharedTab(url: string, options?: OpenOptions): Promise<ProbePage> {
  const tab = await tabs.borrow();
  const opened = await openProbePage(tab, url, options);
  let isSpoilt = false;
  onTestFinished(async ({ task }) => {
    if (isSpoilt || task.result?.state === "fail") return tab.close();
    tab.removeAllListeners("pageerror");
    // Its scripts for new documents go with it.
    await opened.cdp.detach();
    await tabs.giveBack(tab);
  });
  return {
    ...opened,
    get page() {
      isSpoilt = true;
      return tab;
    },
  };
}

export interface ProbeRig {
  readonly server: TestServer;
  readonly browser: Browser;
  /** Opens a URL; the page is left when the test ends. */
  open(url: string, options?: OpenOptions): Promise<ProbePage>;
  /** Serves and opens a document. */
  openHtml(html: string, options?: OpenOptions): Promise<ProbePage>;
}

/** One server for a test file, and the shared browser. Call it at the top level. */
export function useProbeRig(): ProbeRig {
  let server: TestServer;
  let browser: Browser;
  beforeAll(async () => {
    [server, browser] = await Promise.all([startServer(), sharedBrowser()]);
  });
  afterAll(() => server?.close());
  return {
    get server() {
      return server;
    },
    get browser() {
      return browser;
    },
    open: openInSharedTab,
    openHtml: (html, options) => openInSharedTab(server.page(html), options),
  };
}
