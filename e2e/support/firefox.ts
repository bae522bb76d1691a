import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { builtFile } from "../../cli/browser/built-files.ts";
import { removeProfile } from "../../cli/browser/profile.ts";
import { findOnPath, installWithApt, isProgram } from "../../cli/browser/programs.ts";
import { until } from "../../cli/browser/until.ts";
import { connectMarionette, type Marionette } from "./firefox-marionette.ts";

/** Marionette turns most of Firefox's own requests off; without DNS the rest go nowhere. */
const PREFERENCES = {
  "marionette.port": 0,
  "network.dns.disabled": true,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "extensions.webextOptionalPermissionPrompts": false,
  "devtools.toolbox.footer.height": 520,
};

const SHOW_PANEL = `
  const { gDevTools } = ChromeUtils.importESModule("resource://devtools/shared/loader/Loader.sys.mjs")
    .require("devtools/client/framework/devtools");
  window.toolbox = await gDevTools.showToolboxForTab(gBrowser.selectedTab, { toolId: "inspector" });
  const tool = window.toolbox.getAdditionalTools().find(({ label }) => label === "Keyhole");
  if (tool) await window.toolbox.selectTool(tool.id);
  return Boolean(tool);`;

const IN_PANEL = `
  const contexts = window.toolbox.win.browsingContext.getAllBrowsingContextsInSubtree();
  const panel = contexts
    .flatMap((context) => [...(context.window?.document.querySelectorAll("browser") ?? [])])
    .find((browser) => browser.currentURI?.spec.endsWith("/panel/index.html"));
  if (!panel) throw new Error("The panel has not loaded.");
  return panel.browsingContext.currentWindowGlobal
    .getActor("MarionetteCommands")
    .executeScript(args[0], [], { timeout: 120000 });`;

export interface Firefox {
  goto(url: string): Promise<void>;
  /** Each of these runs the body of an async function, and answers with what it returns. */
  inPage(body: string): Promise<unknown>;
  inPanel(body: string): Promise<unknown>;
  inBrowserWindow(body: string): Promise<unknown>;
  /** Clicks, once the panel has it, the first element that matches and starts with `text`. */
  click(selector: string, text?: string): Promise<void>;
  /** Opens DevTools on the Keyhole tab. */
  showPanel(): Promise<void>;
  /** Clicks, as a person would, the button of a tab that has just opened. */
  clickInNewTab(): Promise<void>;
  screenshot(path: string): Promise<void>;
  close(): Promise<void>;
}

export function findFirefox(): string | undefined {
  const places = [
    process.env.KEYHOLE_FIREFOX ?? "",
    ...["firefox-esr", "firefox"].map((name) => findOnPath(name) ?? ""),
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    join(process.env.PROGRAMFILES ?? "", "Mozilla Firefox/firefox.exe"),
  ];
  return places.find(isProgram);
}

/** Installs Firefox where there is none and that is possible. */
export function ensureFirefox(): void {
  if (!findFirefox()) installWithApt("firefox-esr");
}

function drive(marionette: Marionette): Omit<Firefox, "close"> {
  const enter = (value: "chrome" | "content"): Promise<unknown> =>
    marionette("Marionette:SetContext", { value });
  const asScript = (body: string): string => `return (async (...args) => { ${body} })(...arguments);`;
  const run = async (context: "chrome" | "content", body: string, ...args: unknown[]): Promise<unknown> => {
    await enter(context);
    return (await marionette("WebDriver:ExecuteScript", { script: asScript(body), args })).value;
  };
  const inPanel = (body: string): Promise<unknown> => run("chrome", IN_PANEL, asScript(body));
  return {
    inPanel,
    inPage: (body) => run("content", body),
    inBrowserWindow: (body) => run("chrome", body),
    async goto(url) {
      await enter("content");
      await marionette("WebDriver:Navigate", { url });
    },
    async click(selector, text = "") {
      const script = `
        const all = [...document.querySelectorAll(${JSON.stringify(selector)})];
        const element = all.find(({ textContent }) => textContent.startsWith(${JSON.stringify(text)}));
        element?.click();
        return Boolean(element);`;
      await until(`${selector} ${text}`, () => inPanel(script));
    },
    async showPanel() {
      await until("the Keyhole tab", () => run("chrome", SHOW_PANEL));
      await until("the panel", () => inPanel("return document.readyState === 'complete'").catch(() => false));
    },
    async clickInNewTab() {
      await enter("content");
      const { value: own } = await marionette("WebDriver:GetWindowHandle");
      const handle = await until("the new tab", async () =>
        (await marionette("WebDriver:GetWindowHandles")).find((each) => each !== own),
      );
      await marionette("WebDriver:SwitchToWindow", { handle });
      const { value } = await until("its button", () =>
        marionette("WebDriver:FindElement", { using: "css selector", value: "button" }).catch(() => null),
      );
      // The click can close the tab before it is answered.
      await marionette("WebDriver:ElementClick", { id: Object.values(value)[0] }).catch(() => undefined);
      await marionette("WebDriver:SwitchToWindow", { handle: own });
    },
    async screenshot(path) {
      await enter("chrome");
      await writeFile(path, String((await marionette("WebDriver:TakeScreenshot")).value), "base64");
    },
  };
}

/** Headless Firefox with dist/firefox installed. */
export async function startFirefox(executable: string): Promise<Firefox> {
  const profile = await mkdtemp(join(tmpdir(), "keyhole-profile-"));
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  await writeFile(join(profile, "user.js"), lines.join(""));
  const flags = [
    "--headless",
    "--no-remote",
    "--marionette",
    "--remote-allow-system-access",
    "--profile",
    profile,
  ];
  const child = spawn(executable, flags, { stdio: "ignore" });
  const exited = once(child, "exit");
  const close = async (): Promise<void> => {
    child.kill();
    await exited;
    await removeProfile(profile);
  };
  try {
    const port = await until("Firefox", () =>
      readFile(join(profile, "MarionetteActivePort"), "utf8").catch(() => ""),
    );
    const marionette = await connectMarionette(Number(port));
    await marionette("WebDriver:NewSession", { timeouts: { script: 120_000 } });
    await marionette("Addon:Install", { path: builtFile("firefox"), temporary: true });
    return { ...drive(marionette), close };
  } catch (thrown) {
    await close();
    throw thrown;
  }
}
