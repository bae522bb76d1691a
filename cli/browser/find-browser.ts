import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { playwrightChromium } from "./playwright.ts";
import { findOnPath, installWithApt, isProgram, runInstaller } from "./programs.ts";
import { snapOf } from "./snap.ts";
import { type BrowserSource, startFirst } from "./start-first.ts";

const COMMANDS = [
  "chromium",
  "google-chrome",
  "google-chrome-stable",
  "chromium-browser",
  "microsoft-edge",
  "microsoft-edge-stable",
  "chrome",
  "msedge",
];

function usualPlaces(): string[] {
  const { env, platform } = process;
  if (platform === "darwin") {
    return ["Google Chrome", "Chromium", "Microsoft Edge"].flatMap((name) =>
      ["/", homedir()].map((base) => join(base, "Applications", `${name}.app`, "Contents/MacOS", name)),
    );
  }
  if (platform === "win32") {
    const bases = [env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA];
    return [
      "Google/Chrome/Application/chrome.exe",
      "Chromium/Application/chrome.exe",
      "Microsoft/Edge/Application/msedge.exe",
    ].flatMap((path) => bases.flatMap((base) => (base ? [join(base, path)] : [])));
  }
  return [
    "/usr/bin/chromium",
    "/opt/google/chrome/chrome",
    "/opt/microsoft/msedge/msedge",
    "/snap/bin/chromium",
  ];
}

/** Snaps come last, since they cannot read every file. */
function installedBrowsers(): string[] {
  const found = [...COMMANDS.flatMap((name) => findOnPath(name) ?? []), ...usualPlaces()].filter(isProgram);
  const isSnap = (path: string): boolean => snapOf(path) !== undefined;
  const distinct = found.filter(
    (path, index) => found.findIndex((other) => realpathSync(other) === realpathSync(path)) === index,
  );
  return [...distinct.filter((path) => !isSnap(path)), ...distinct.filter(isSnap)];
}

/** A source of its own, since asking means loading Playwright. */
function downloadedBrowsers(): string[] {
  return [playwrightChromium().executablePath()].filter(isProgram);
}

function chosenBrowser(): string | undefined {
  const chosen = process.env.KEYHOLE_BROWSER;
  if (!chosen) return undefined;
  const path = isProgram(chosen) ? resolve(chosen) : findOnPath(chosen);
  if (path) return path;
  throw new Error(`No browser: KEYHOLE_BROWSER is "${chosen}", which is not a program that can be run.`);
}

function downloadWithPlaywright(): void {
  console.error("Downloading Chromium with Playwright…");
  const playwright = dirname(createRequire(import.meta.url).resolve("playwright-core/package.json"));
  runInstaller(process.execPath, [join(playwright, "cli.js"), "install", "--no-shell", "chromium"]);
}

/** The user's choice alone; or else what is installed, and then what can be. */
export function browserSources(): BrowserSource[] {
  const chosen = chosenBrowser();
  if (chosen) return [() => [chosen]];
  const after = (install: () => void, source: BrowserSource) => (): string[] => {
    install();
    return source();
  };
  return [
    installedBrowsers,
    downloadedBrowsers,
    after(() => installWithApt("chromium"), installedBrowsers),
    after(downloadWithPlaywright, downloadedBrowsers),
  ];
}

/** The path of a browser that starts, for tests and benchmarks that launch it in their own way. */
export async function ensureBrowser(): Promise<string> {
  const tryOut = async (executablePath: string): Promise<string> => {
    await (await playwrightChromium().launch({ executablePath })).close();
    return executablePath;
  };
  return chosenBrowser() ?? startFirst(browserSources(), tryOut, console.error);
}
