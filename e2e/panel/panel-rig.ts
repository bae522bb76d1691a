import type { Locator } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import type { ExtensionBrowser, Inspection, InspectOptions } from "../support/devtools.ts";
import { startServer, type TestServer } from "../support/server.ts";
import { borrowInspection, sharedExtension } from "../support/shared-devtools.ts";

/** The panel, in the words of its user. */
export interface PanelDriver extends Inspection {
  button(name: string | RegExp): Locator;
  text(text: string | RegExp): Locator;
  openTab(name: string): Promise<void>;
  /** The Collections row of that name. */
  row(name: string): Locator;
  /** Name, kind, live, entries and change, joined by "|". */
  counts(name: string): Promise<string>;
  /** The names in the Collections table, from the top. */
  names(): Promise<string[]>;
  select(name: string): Promise<void>;
  /** The lines of the entries tree. */
  entries(): Promise<string[]>;
  entry(text: string | RegExp): Locator;
  card(name: string | RegExp): Locator;
  press(...keys: string[]): Promise<void>;
}

export interface PanelRig {
  readonly server: TestServer;
  readonly browser: ExtensionBrowser;
  /** Opens the panel on a URL until the test ends, which fails if the panel threw. */
  open(url: string, options?: InspectOptions): Promise<PanelDriver>;
  /** The URL of a page that runs `script` as app.js, whose line 1 is the script's first line of code. */
  app(script: string, body?: string): string;
}

/** Three removed elements and more, kept by `owners` at app.js:1 and added at app.js:4. */
export const LEAKY_APP = `
  const owners = new Map();
  function leak(count) {
    for (let index = 0; index < count; index++)
      owners.set(document.createElement("section"), index);
  }
  leak(12);`;

function drive(tools: Inspection): PanelDriver {
  const { panel, frontend } = tools;
  const rows = panel.getByRole("grid", { name: "Collections by creation site" }).locator("[aria-selected]");
  const row = (name: string): Locator =>
    rows.filter({ has: panel.locator("[role=gridcell]:first-child").getByText(name, { exact: true }) });
  const lines = panel.getByRole("treeitem");
  return {
    ...tools,
    row,
    button: (name) => panel.getByRole("button", { name, exact: true }),
    text: (text) => panel.getByText(text).first(),
    openTab: (name) => panel.getByRole("tab", { name }).click(),
    counts: async (name) => (await row(name).getByRole("gridcell").allTextContents()).slice(0, 5).join("|"),
    names: () => rows.locator("[role=gridcell]:first-child").allTextContents(),
    select: (name) => row(name).getByRole("gridcell").first().click(),
    entries: () =>
      lines.evaluateAll((items) =>
        items.map((item) =>
          [...item.querySelectorAll(":scope > :not(.value-note, .value-actions)")]
            .map((part) => part.textContent.trim())
            .join(" ")
            .trim(),
        ),
      ),
    entry: (text) => lines.filter({ hasText: text }).first(),
    card: (name) => panel.getByRole("article", { name, exact: true }),
    async press(...keys) {
      for (const key of keys) await frontend.keyboard.press(key);
    },
  };
}

/** One server for a test file, and the shared browser. Call it at the top level. */
export function usePanelRig(): PanelRig {
  let server: TestServer;
  let browser: ExtensionBrowser;
  let apps = 0;
  beforeAll(async () => {
    [server, browser] = await Promise.all([startServer(), sharedExtension()]);
  });
  afterAll(() => server?.close());
  return {
    get server() {
      return server;
    },
    get browser() {
      return browser;
    },
    async open(url, options) {
      const tools = await borrowInspection(url, options);
      onTestFinished(async ({ task }) => {
        await tools.close(task.result?.state === "fail");
        expect(tools.errors).toEqual([]);
      });
      return drive(tools);
    },
    app(script, body = "") {
      const path = `/app-${++apps}/app.js`;
      server.serve(path, script.trimStart());
      return server.page(`${body}<script src="${path}"></script>`);
    },
  };
}

/** Counts the panel's pulls from the page's probe from now on. Each begins by restarting the census. */
export async function countPulls({ panel }: Inspection): Promise<() => Promise<number>> {
  await panel.evaluate(`{
    const { inspectedWindow } = chrome.devtools;
    const original = inspectedWindow.eval;
    window.pulls = 0;
    inspectedWindow.eval = function (script, ...rest) {
      if (/page\\W+params.*census\\W+params\\W+since\\W+\\d+\\W+restart\\W+true/.test(script)) pulls++;
      return original.call(this, script, ...rest);
    };
  }`);
  return () => panel.evaluate("pulls");
}
