import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { onTestFinished } from "vitest";
import { until } from "../../cli/browser/until.ts";

/**
 * Runs a command that opens the browser for a person, and looks into that browser. KEYHOLE_BROWSER names a
 * wrapper that makes it headless and gives it a debugging port.
 */
export async function openedWindow(command: string, args: string[], options = {}) {
  const { cwd, browser: executable = process.env.KEYHOLE_BROWSER } = options;
  const folder = await mkdtemp(join(tmpdir(), "keyhole-"));
  const wrapper = join(folder, "browser");
  const script = `#!/bin/sh\nexec "${executable}" --no-sandbox --headless --remote-debugging-port=0 "$@"\n`;
  await writeFile(wrapper, script, { mode: 0o755 });
  const env = {
    ...process.env,
    ...options.env,
    CI: "",
    DISPLAY: "unused",
    KEYHOLE_BROWSER: wrapper,
    TMPDIR: folder,
  };
  const child = spawn(command, args, { cwd, env });
  const exited = once(child, "exit");
  onTestFinished(async () => {
    child.kill();
    await exited;
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  await until("the window", () => {
    if (child.exitCode !== null) throw new Error(output);
    return output.includes("Keyhole is tracking");
  });

  const parent = options.profiles ?? folder;
  const profiles = async () => (await readdir(parent)).filter((name) => name.startsWith("keyhole-profile-"));
  const [port] = (await readFile(join(parent, (await profiles())[0], "DevToolsActivePort"), "utf8")).split(
    "\n",
  );
  process.env.PW_CHROMIUM_ATTACH_TO_OTHER = "1";
  const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`);
  const [context] = browser.contexts();
  const page = await until("the page", () => context.pages().find((each) => each.url().startsWith("http")));
  const panel = await until("the panel", async () => {
    for (const frame of context.pages().flatMap((each) => each.frames())) {
      if (await frame.evaluate("location.pathname === '/extension/panel/index.html'").catch(() => false))
        return frame;
    }
  });
  return {
    browser,
    page,
    panel,
    child,
    profiles,
    output: () => output,
    exitCode: async () => (await exited)[0],
  };
}
