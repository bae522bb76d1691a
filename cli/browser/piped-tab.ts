import type { Unsubscribe } from "../../core/host.ts";
import { within } from "../../core/within.ts";
import { attachTo, type PipedBrowser } from "./pipe.ts";
import type { Tab, TabSession } from "./tab.ts";

export interface Screen {
  width: number;
  height: number;
  deviceScaleFactor: number;
  isMobile: boolean;
  hasTouch: boolean;
}

interface BrowserContext {
  browserContextId: string;
}

/** As Playwright has it, so that a page looks the same with a scenario and without. */
export const USUAL_SCREEN: Screen = {
  width: 1280,
  height: 720,
  deviceScaleFactor: 1,
  isMobile: false,
  hasTouch: false,
};
const USUAL_MEDIA = [
  { name: "prefers-color-scheme", value: "light" },
  { name: "prefers-reduced-motion", value: "no-preference" },
];
const TOOLBAR_HEIGHT = 140;
const BLANK = "about:blank";

/** A private tab with nobody at the keyboard, which refuses downloads. */
export class PipedTab implements Tab {
  readonly #browser: PipedBrowser;
  readonly #context: BrowserContext;
  readonly #targetId: string;
  readonly #session: TabSession;

  static async open(browser: PipedBrowser): Promise<PipedTab> {
    const context = await browser.send<BrowserContext>("Target.createBrowserContext");
    const [{ targetId }] = await Promise.all([
      browser.send<{ targetId: string }>("Target.createTarget", { ...context, url: BLANK }),
      browser.send("Browser.setDownloadBehavior", { ...context, behavior: "deny" }),
    ]);
    const session = await attachTo(browser, targetId);
    const tab = new PipedTab(browser, context, targetId, session);
    await Promise.all([
      session.send("Page.enable"),
      session.send("Page.setLifecycleEventsEnabled", { enabled: true }),
      session.send("Emulation.setEmulatedMedia", { features: USUAL_MEDIA }),
      session.send("Emulation.setFocusEmulationEnabled", { enabled: true }),
      tab.resize(USUAL_SCREEN),
    ]);
    return tab;
  }

  private constructor(browser: PipedBrowser, context: BrowserContext, targetId: string, session: TabSession) {
    this.#browser = browser;
    this.#context = context;
    this.#targetId = targetId;
    this.#session = session;
  }

  attach(): Promise<TabSession> {
    return attachTo(this.#browser, this.#targetId);
  }

  onCrash(listener: () => void): Unsubscribe {
    return this.#session.on("Inspector.targetCrashed", listener);
  }

  /** The window is resized as well, since input outside it reaches nothing. */
  async resize({ width, height, deviceScaleFactor, isMobile: mobile, hasTouch }: Screen): Promise<void> {
    const session = this.#session;
    const metrics = { width, height, screenWidth: width, screenHeight: height, deviceScaleFactor, mobile };
    const { windowId } = await session.send<{ windowId: number }>("Browser.getWindowForTarget");
    await Promise.all([
      session.send("Browser.setWindowBounds", {
        windowId,
        bounds: { width, height: height + TOOLBAR_HEIGHT },
      }),
      session.send("Emulation.setDeviceMetricsOverride", metrics),
      session.send("Emulation.setTouchEmulationEnabled", { enabled: hasTouch }),
    ]);
  }

  async close(): Promise<void> {
    await this.#browser.send("Target.disposeBrowserContext", this.#context);
  }

  async addInitScript({ content }: { content: string }): Promise<void> {
    await this.#session.send("Page.addScriptToEvaluateOnNewDocument", { source: content });
  }

  /** Waits for the page to load, or the one that it leads on to. Answers with the HTTP status, if there is one. */
  async goto(url: string, timeoutMs: number): Promise<number | undefined> {
    const session = this.#session;
    const top = this.#targetId;
    await session.send("Network.enable", { maxTotalBufferSize: 0, maxResourceBufferSize: 0 });
    let document: string | undefined;
    let status: number | undefined;
    const stops = [
      session.on<{ frame: { id: string; loaderId: string; url: string } }>(
        "Page.frameNavigated",
        ({ frame }) => {
          // The tab's blank page may still be loading.
          if (frame.id === top && frame.url !== BLANK) document = frame.loaderId;
        },
      ),
      session.on<{ frameId: string; type: string; response: { status: number } }>(
        "Network.responseReceived",
        ({ frameId, type, response }) => {
          if (frameId !== top || type !== "Document") return;
          status = response.status;
          // It would take a stack for each request.
          session.send("Network.disable").catch(() => undefined);
        },
      ),
    ];
    const loaded = new Promise<void>((resolve, reject) => {
      void this.#browser.exited.then(() => reject(new Error("The browser quit.")));
      stops.push(
        this.onCrash(() => reject(new Error("The page crashed."))),
        session.on<{ loaderId: string; name: string }>(
          "Page.lifecycleEvent",
          ({ loaderId, name }) => name === "load" && loaderId === document && resolve(),
        ),
        session.on("Inspector.detached", () => reject(new Error("The page was closed."))),
      );
    });
    const navigated = session
      .send<{ errorText?: string; isDownload?: boolean }>("Page.navigate", { url })
      .then(({ errorText, isDownload }) => {
        if (isDownload) throw new Error("It is a download.");
        if (errorText) throw new Error(errorText);
      });
    try {
      await within(
        timeoutMs,
        `It did not load within ${timeoutMs / 1000} s.`,
        Promise.all([navigated, loaded]),
      );
      return status;
    } finally {
      for (const stop of stops) stop();
    }
  }
}
