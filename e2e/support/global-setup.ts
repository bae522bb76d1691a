import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ensureBrowser } from "../../cli/browser/find-browser.ts";
import { removeProfile } from "../../cli/browser/profile.ts";
import { buildStale } from "../../scripts/build-targets.ts";
import { ensureFirefox } from "./firefox.ts";
import { ensureHeadlessShell } from "./headless-shell.ts";

export default async function setup(): Promise<() => Promise<void>> {
  const browser = await ensureBrowser();
  // Test workers inherit these, so none of them starts an installation of its own.
  process.env.KEYHOLE_LIGHT_BROWSER = (!process.env.KEYHOLE_BROWSER && ensureHeadlessShell()) || browser;
  process.env.KEYHOLE_BROWSER = browser;
  ensureFirefox();
  for (const target of ["probe", "chrome", "playground", "cli"] as const) {
    // A failed build leaves no output, so it fails the tests that need it and no others.
    await buildStale(target).catch((error) => console.error(`Could not build ${target}: ${error.message}`));
  }
  // The shared browsers end with their workers, and leave their profiles behind.
  const temporary = await mkdtemp(join(tmpdir(), "keyhole-"));
  for (const name of ["TMPDIR", "TEMP"]) process.env[name] = temporary;
  return () => removeProfile(temporary);
}
