import { ensureBrowser } from "../../cli/browser/find-browser.ts";
import { buildStale } from "../../scripts/build-targets.ts";
import { ensureFirefox } from "./firefox.ts";

export default async function setup(): Promise<void> {
  // Test workers inherit this, so none of them starts an installation of its own.
  process.env.KEYHOLE_BROWSER = await ensureBrowser();
  ensureFirefox();
  for (const target of ["probe", "chrome", "playground", "cli"] as const) {
    // A failed build leaves no output, so it fails the tests that need it and no others.
    await buildStale(target).catch((error) => console.error(`Could not build ${target}: ${error.message}`));
  }
}
