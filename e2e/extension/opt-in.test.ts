import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { popupUrl } from "../../cli/browser/extension-scripts.ts";
import {
  axeViolations,
  type ExtensionBrowser,
  type Inspection,
  startExtension,
} from "../support/devtools.ts";
import { startServer, type TestServer } from "../support/server.ts";
import { stopServiceWorker } from "./host-in-panel.ts";

const STRICT_CSP = {
  "content-security-policy":
    "default-src 'none'; script-src 'nonce-n'; require-trusted-types-for 'script'; trusted-types 'none'",
};

let browser: ExtensionBrowser;
let server: TestServer;
let tools: Inspection;

/** Its first script notes whether the probe was there, and makes a Map under the given name. */
const pageWith = (name, site = server) =>
  site.page(
    `<script nonce="n">var early = "__KEYHOLE__" in window, weakMap = typeof WeakMap, ${name} = new Map([[1, 1]]);
    addEventListener("pageshow", ({ persisted }) => (window.restored = persisted));</script>`,
    STRICT_CSP,
  );
const row = (name) => tools.panel.getByRole("row", { name: new RegExp(name) });
const stored = () => browser.popup.evaluate("chrome.storage.local.get('sites').then(({ sites }) => sites)");
const store = (sites) => browser.popup.evaluate((value) => chrome.storage.local.set({ sites: value }), sites);

beforeAll(async () => {
  [browser, server] = await Promise.all([startExtension(), startServer()]);
  tools = await browser.inspect(pageWith("firstMap"), { tracked: false });
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

describe("opting in", () => {
  test("nothing runs until asked; then the probe precedes the first script, under a strict CSP", async () => {
    const trackButton = tools.panel.getByRole("button", { name: "Track this site" });
    await trackButton.waitFor();
    expect(await tools.evaluate("[early, '__KEYHOLE__' in window]")).toEqual([false, false]);
    await trackButton.click();
    await row("firstMap").waitFor();
    expect(await tools.evaluate("early")).toBe(true);
  });

  test("covers one origin: not another port, nor another name of the host", async () => {
    const neighbour = await startServer();
    onTestFinished(() => neighbour.close());
    await browser.track("http://127.0.0.1");
    for (const url of [pageWith("map", neighbour), pageWith("map").replace("127.0.0.1", "localhost")]) {
      await tools.page.goto(url);
      expect(await tools.evaluate("early")).toBe(false);
    }
    await browser.untrack("http://127.0.0.1");
  });

  test("legacy mode hides a constructor before the first script, and gives it back", async () => {
    await tools.goto(pageWith("legacyMap"), { settings: { hidden: ["WeakMap"] } });
    expect(await tools.evaluate("weakMap")).toBe("undefined");
    await row("legacyMap").waitFor();
    await tools.goto(pageWith("modernMap"));
    expect(await tools.evaluate("weakMap")).toBe("function");
  });

  test.each(["*", "http://*", "file://", "https://example.com/path"])(
    "%s is refused as a site",
    async (origin) => {
      await expect(browser.track(origin)).rejects.toThrow("tracks http and https sites");
    },
  );
});

describe("the panel recovers", () => {
  test("from a reload", async () => {
    await tools.goto(pageWith("keptMap"));
    await tools.evaluate("window.extra = new (class ExtraSet extends Set {})([1]); 0");
    await row("ExtraSet").waitFor();
    await tools.page.reload();
    await row("ExtraSet").waitFor({ state: "detached" });
    await row("keptMap").waitFor();
  });

  test("from navigation, and from back and forward through the page cache", async () => {
    await tools.goto(pageWith("olderMap"));
    await row("olderMap").waitFor();
    await tools.goto(pageWith("newerMap"));
    await row("newerMap").waitFor();
    const session = await browser.context.newCDPSession(tools.page);
    onTestFinished(() => session.detach());
    for (const [move, shown, hidden] of [
      ["back", "olderMap", "newerMap"],
      ["forward", "newerMap", "olderMap"],
    ]) {
      // It reaches the cached page too, where a finalizer of the probe's would evict it.
      await session.send("HeapProfiler.collectGarbage");
      await tools.evaluate(`void setTimeout(() => history.${move}())`);
      await row(shown).waitFor();
      expect(await row(hidden).count()).toBe(0);
      expect(await tools.evaluate("restored")).toBe(true);
    }
  });

  test("from a stopped service worker", async () => {
    await stopServiceWorker(browser);
    await tools.page.goto(pageWith("laterMap"));
    await row("laterMap").waitFor();
    expect(tools.errors).toEqual([]);
  });
});

describe("the popup", () => {
  /** A popup reports on the active tab of its window, so this one opens behind the page. */
  async function openPopup() {
    await tools.page.bringToFront();
    const opened = browser.context.waitForEvent("page");
    await browser.popup.evaluate(async (url) => {
      const [{ windowId }] = await chrome.tabs.query({ url: "http://*/*" });
      await chrome.tabs.create({ url, windowId, active: false });
    }, popupUrl(browser.extensionId));
    const popup = await opened;
    onTestFinished(() => popup.close());
    return popup;
  }

  test("tracks the tab's site, lists it and removes it", async () => {
    await tools.goto(pageWith("popupMap"), { tracked: false });
    await browser.track("https://legacy.example", { hidden: ["Map"] });
    const popup = await openPopup();
    await popup.getByText("Not tracked").waitFor();
    await popup.getByRole("button", { name: "Track this site" }).press("Enter");
    await popup.getByText("Tracked", { exact: true }).waitFor();
    await row("popupMap").waitFor();
    expect(await popup.getByRole("listitem").allTextContents()).toEqual(
      expect.arrayContaining([
        expect.stringContaining(server.origin),
        expect.stringContaining("Legacy mode"),
      ]),
    );
    for (const colorScheme of ["dark", "light"]) {
      await popup.emulateMedia({ colorScheme });
      await popup.locator(`html[data-theme=${colorScheme}]`).waitFor();
      expect(await axeViolations(popup)).toEqual([]);
    }

    await popup.getByRole("button", { name: `Remove ${server.origin}` }).press("Enter");
    await popup.getByText("Not tracked").waitFor();
    await tools.panel.getByRole("button", { name: "Track this site" }).waitFor();
    await tools.page.reload();
    expect(await tools.evaluate("early")).toBe(false);
  });
});

test('with site access on "On click", the panel asks for access and not for a reload', async () => {
  const manager = await browser.context.newPage();
  await manager.goto("chrome://extensions");
  const setAccess = (hostAccess) =>
    manager.evaluate((update) => chrome.developerPrivate.updateExtensionConfiguration(update), {
      extensionId: browser.extensionId,
      hostAccess,
    });
  onTestFinished(() => setAccess("ON_ALL_SITES").then(() => manager.close()));
  await setAccess("ON_CLICK");
  await tools.goto(pageWith("allowedMap"));
  await tools.panel.getByText("Keyhole needs access to this site").waitFor();
  expect(await tools.evaluate("early")).toBe(false);

  // The browser's own prompt is out of a test's reach, so the test answers in its place.
  await tools.panel.evaluate(
    `void (chrome.permissions.request = (asked) => new Promise((answer) => Object.assign(window, { asked, answer })))`,
  );
  await tools.panel.getByRole("button", { name: "Allow access" }).click();
  expect(await tools.panel.evaluate("asked")).toEqual({ origins: [`${server.origin}/*`] });
  await setAccess("ON_ALL_SITES");
  await tools.panel.evaluate("answer(true)");
  await row("allowedMap").waitFor();
});

describe("saved sites", () => {
  test("damaged ones fall back to defaults, and the others are kept", async () => {
    await store({
      version: 1,
      origins: { "https://a.example": { hidden: 7, workers: true }, "<all_urls>": {} },
    });
    await browser.track("https://b.example");
    expect((await stored()).origins).toEqual({
      "https://a.example": { hidden: [], workers: true },
      "https://b.example": { hidden: [], workers: false },
    });
  });

  test("those of a newer version are not overwritten", async () => {
    const newer = { version: 2, sites: ["https://a.example"] };
    await store(newer);
    await expect(browser.track(server.origin)).rejects.toThrow("A newer version of Keyhole");
    expect(await stored()).toEqual(newer);
    await tools.page.goto(pageWith("map"));
    expect(await tools.evaluate("early")).toBe(false);
  });
});
