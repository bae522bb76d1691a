import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { type BrowserContext, chromium, type Frame, type Page } from "playwright-core";
import { builtFile } from "../../cli/browser/built-files.ts";
import {
  EXTENSION_FLAG,
  popupUrl,
  requestScript,
  showPanelScript,
} from "../../cli/browser/extension-scripts.ts";
import { ensureBrowser } from "../../cli/browser/find-browser.ts";
import { QUIET_FLAGS, UNUSED_FEATURES_FLAG } from "../../cli/browser/launch.ts";
import { createProfile, removeProfile } from "../../cli/browser/profile.ts";
import { until } from "../../cli/browser/until.ts";
import type { SiteSettings } from "../../core/host.ts";
import { evaluateIn } from "./evaluate.ts";

const TIMEOUT_MS = 60_000;

export type Theme = "light" | "dark";

export interface VisitOptions {
  /** Whether the URL's origin is tracked before it loads. True by default. */
  tracked?: boolean;
  settings?: Partial<SiteSettings>;
}

export interface InspectOptions extends VisitOptions {
  theme?: Theme;
  width?: number;
  height?: number;
  /** Runs after the page has loaded and before the panel does. */
  beforeOpening?(page: Page): Promise<unknown>;
}

/** A tab with DevTools open on the Keyhole panel. */
export interface Inspection {
  page: Page;
  panel: Frame;
  /** DevTools' own page, which has the keyboard and mouse. */
  frontend: Page;
  /** Uncaught errors in the extension's DevTools pages. */
  errors: Error[];
  /** Loads another page under the same DevTools, which is far cheaper than a new inspection. */
  goto(url: string, options?: VisitOptions): Promise<void>;
  /** Evaluates and awaits in the page. Unlike Playwright's, it adds no collections and needs none. */
  evaluate<Result = unknown>(expression: string): Promise<Result>;
  setTheme(theme: Theme): Promise<void>;
  setSize(width: number, height?: number): Promise<void>;
  /** The whole DevTools window. */
  screenshot(path: string): Promise<void>;
  showPanel(): Promise<void>;
  /** DevTools' selected tab: "elements", "sources", or one that ends in "Keyhole". */
  shownPanel(): Promise<string>;
  /** Selects in Elements the node that an expression gives. */
  selectElement(expression: string): Promise<void>;
  /** Shows Keyhole's pane in Elements. */
  sidebar(): Promise<Frame>;
  /** Restores the light theme, unloads the panel and the page, and empties the tab's history. */
  park(): Promise<void>;
  /** Loads a page, and then the panel anew. */
  reopen(url: string, options?: InspectOptions): Promise<void>;
  close(): Promise<void>;
}

export interface ExtensionBrowser {
  context: BrowserContext;
  extensionId: string;
  /** The popup, open in a tab, where `chrome.*` can be called. */
  popup: Page;
  track(origin: string, settings?: Partial<SiteSettings>): Promise<void>;
  untrack(origin: string): Promise<void>;
  untrackAll(): Promise<void>;
  forgetPreferences(): Promise<void>;
  /** Starts with no saved preferences. */
  inspect(url: string, options?: InspectOptions): Promise<Inspection>;
  close(): Promise<void>;
}

/** Violations as `rule: selector` lines, so that a test can expect `[]`. */
export async function axeViolations(target: Frame | Page): Promise<string[]> {
  if (!(await target.evaluate("'axe' in window"))) {
    await target.evaluate(
      await readFile(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"),
    );
  }
  return target.evaluate(`axe.run(document, { resultTypes: ["violations"] }).then(({ violations }) =>
    violations.flatMap(({ id, nodes }) => nodes.map((node) => id + ": " + node.target + " " + node.failureSummary)))`);
}

async function extensionFrame(frontend: Page, path: string): Promise<Frame> {
  const frame = await until(path, () => frontend.frames().find((each) => each.url().endsWith(path)));
  await frame.waitForLoadState();
  return frame;
}

/** Until the browser has drawn a frame that was just shown or enlarged, clicks on it go to DevTools' own page. */
async function untilTakesMouse(frame: Frame): Promise<void> {
  await frame.evaluate(
    `window.tookMouse = false; addEventListener("mousemove", () => tookMouse = true, { once: true, capture: true })`,
  );
  const element = await frame.frameElement();
  await until("the mouse to reach the frame", async () => {
    const box = await element.boundingBox();
    if (box) await frame.page().mouse.move(box.x + box.width - 2, box.y + box.height - 2);
    return frame.evaluate<boolean>("tookMouse");
  });
  await element.dispose();
}

async function openDevTools(context: BrowserContext, targetId: string): Promise<Page> {
  const known = new Set(context.pages());
  const browserSession = await context.browser()?.newBrowserCDPSession();
  // Once Elements has been shown, DevTools hears of every change to the page's DOM.
  await browserSession?.send("Target.openDevTools", { targetId, panelId: "console" });
  await browserSession?.detach();
  return until("DevTools", () =>
    context.pages().find((each) => !known.has(each) && each.url().startsWith("devtools:")),
  );
}

/** A viewport is only emulated: clicks outside the real window never reach the panel's frame. */
async function enlargeWindow(page: Page): Promise<void> {
  const session = await page.context().newCDPSession(page);
  const { windowId } = await until("the window", () =>
    session.send("Browser.getWindowForTarget").catch(() => null),
  );
  await session.send("Browser.setWindowBounds", { windowId, bounds: { width: 1600, height: 1100 } });
  await session.detach();
}

async function inspect(browser: ExtensionBrowser, url: string, options: InspectOptions): Promise<Inspection> {
  const { context, extensionId } = browser;
  const page = await context.newPage();
  const session = await context.newCDPSession(page);
  const goto: Inspection["goto"] = async (address, { tracked = true, settings } = {}) => {
    const { origin } = new URL(address);
    if (origin.startsWith("http"))
      await (tracked ? browser.track(origin, settings) : browser.untrack(origin));
    await page.goto(address);
  };
  await goto(url, options);
  await options.beforeOpening?.(page);

  const frontend = await openDevTools(
    context,
    (await session.send("Target.getTargetInfo")).targetInfo.targetId,
  );
  const errors: Error[] = [];
  frontend.on("pageerror", (error) => {
    if (error.stack?.includes(extensionId)) errors.push(error);
  });
  const inFrontend = <Result>(module: string, code: string): Promise<Result> =>
    frontend.evaluate(`import("./${module}").then(${code})`);
  const selectPanel = async (): Promise<void> => {
    await until("the Keyhole tab", () => frontend.evaluate(showPanelScript(extensionId)).catch(() => false));
  };
  // DevTools follows the system's theme by default.
  const setTheme = (theme: Theme): Promise<void> => frontend.emulateMedia({ colorScheme: theme });
  const resize = (width: number, height = 700): Promise<void> => frontend.setViewportSize({ width, height });
  const shownPanel = (): Promise<string> =>
    inFrontend(
      "ui/legacy/legacy.js",
      "(ui) => ui.InspectorView.InspectorView.instance().tabbedPane.selectedTabId",
    );
  const present = async ({ width = 1200, height, theme = "light" }: InspectOptions): Promise<void> => {
    await resize(width, height);
    await setTheme(theme);
    await selectPanel();
  };
  await present(options);
  const panel = await extensionFrame(frontend, "/panel/index.html");
  await enlargeWindow(frontend);
  await untilTakesMouse(panel);
  const panelUrl = panel.url();

  return {
    page,
    panel,
    frontend,
    errors,
    goto,
    setTheme,
    shownPanel,
    async setSize(width, height) {
      await resize(width, height);
      await enlargeWindow(frontend);
      if ((await shownPanel()).endsWith("Keyhole")) await untilTakesMouse(panel);
    },
    async showPanel() {
      await selectPanel();
      await untilTakesMouse(panel);
    },
    evaluate: (expression) => evaluateIn(session, expression),
    screenshot: async (path) => void (await frontend.screenshot({ path })),
    selectElement: (expression) =>
      panel.evaluate(
        (script) =>
          new Promise<void>((resolve) => chrome.devtools.inspectedWindow.eval(script, () => resolve())),
        `void inspect(${expression})`,
      ),
    async sidebar() {
      await inFrontend(
        "ui/legacy/legacy.js",
        `async (ui) => {
          await ui.InspectorView.InspectorView.instance().showPanel("elements");
          const { ElementsPanel } = await import("./panels/elements/elements.js");
          const pane = ElementsPanel.ElementsPanel.instance().sidebarPaneView.tabbedPane();
          pane.selectTab(pane.tabs.find((tab) => tab.title === "Keyhole").id);
        }`,
      );
      const pane = await extensionFrame(frontend, "/panel/sidebar/index.html");
      await untilTakesMouse(pane);
      return pane;
    },
    async park() {
      // Only a loaded panel hears of a new theme.
      await setTheme("light");
      await panel.locator("html[data-theme=light]").waitFor({ state: "attached" });
      await panel.goto(new URL("/manifest.json", panelUrl).href);
      await page.goto("about:blank");
      await session.send("Page.resetNavigationHistory");
      await inFrontend(
        "ui/legacy/legacy.js",
        "(ui) => ui.InspectorView.InspectorView.instance().closeDrawer()",
      );
    },
    async reopen(address, next = {}) {
      await goto(address, next);
      await next.beforeOpening?.(page);
      await present(next);
      await enlargeWindow(frontend);
      errors.length = 0;
      await panel.goto(panelUrl);
      await untilTakesMouse(panel);
    },
    close: () => page.close(),
  };
}

/** Headless Chromium with the built extension. A given profile is kept. */
export async function startExtension(keptProfile?: string): Promise<ExtensionBrowser> {
  const path = builtFile("chrome");
  if (!existsSync(join(path, "manifest.json"))) throw new Error("The extension did not build; see above.");
  // Without this, Playwright hides DevTools' own page.
  process.env.PW_CHROMIUM_ATTACH_TO_OTHER = "1";
  const profile = keptProfile ?? (await createProfile("undocked"));
  const context = await chromium.launchPersistentContext(profile, {
    executablePath: await ensureBrowser(),
    args: [...QUIET_FLAGS, UNUSED_FEATURES_FLAG, EXTENSION_FLAG],
    ignoreDefaultArgs: ["--disable-extensions", "--disable-back-forward-cache"],
  });
  context.setDefaultTimeout(TIMEOUT_MS);
  const browserSession = await context.browser()?.newBrowserCDPSession();
  const extensionId = (await browserSession?.send("Extensions.loadUnpacked", { path }))?.id ?? "";
  const popup = context.pages()[0] ?? (await context.newPage());
  await popup.goto(popupUrl(extensionId));

  const browser: ExtensionBrowser = {
    context,
    extensionId,
    popup,
    track: (origin, settings) =>
      popup.evaluate(requestScript("track", origin, { hidden: [], workers: false, ...settings })),
    untrack: (origin) => popup.evaluate(requestScript("untrack", origin)),
    async untrackAll() {
      const { sites } = await popup.evaluate("chrome.storage.local.get('sites')");
      for (const origin of Object.keys(sites?.origins ?? {})) await browser.untrack(origin);
    },
    forgetPreferences: () =>
      popup.evaluate(`chrome.storage.local.getKeys().then((keys) =>
        chrome.storage.local.remove(keys.filter((key) => key.startsWith("preference:"))))`),
    async inspect(url, options = {}) {
      await browser.forgetPreferences();
      return inspect(browser, url, options);
    },
    async close() {
      await context.close();
      if (!keptProfile) await removeProfile(profile);
    },
  };
  return browser;
}
