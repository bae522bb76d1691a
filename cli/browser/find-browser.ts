import { createRequire } from "node:module";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { chromium } from "playwright-core";
import { findOnPath, installWithApt, isProgram, runInstaller } from "./programs.ts";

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

function findBrowser(): string | undefined {
  const chosen = process.env.KEYHOLE_BROWSER;
  if (chosen) {
    const path = isProgram(chosen) ? chosen : findOnPath(chosen);
    if (path) return path;
    throw new Error(`No browser: KEYHOLE_BROWSER is "${chosen}", which is not a program that can be run.`);
  }
  return (
    COMMANDS.map(findOnPath).find(Boolean) ?? [...usualPlaces(), chromium.executablePath()].find(isProgram)
  );
}

function downloadWithPlaywright(): void {
  console.error("Downloading Chromium with Playwright…");
  const playwright = dirname(createRequire(import.meta.url).resolve("playwright-core/package.json"));
  runInstaller(process.execPath, [join(playwright, "cli.js"), "install", "--no-shell", "chromium"]);
}

/** The path of Chrome, Chromium or Edge. Installs Chromium where there is none and that is possible. */
export async function ensureBrowser(): Promise<string> {
  let path = findBrowser();
  for (const install of [(): void => installWithApt("chromium"), downloadWithPlaywright]) {
    if (path) break;
    install();
    path = findBrowser();
  }
  if (path) return path;
  throw new Error(
    "No browser: Chrome, Chromium or Edge was not found and could not be installed. " +
      "Install one (on Debian: sudo apt install chromium), or set KEYHOLE_BROWSER to its path.",
  );
}
