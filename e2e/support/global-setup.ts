import { ensureBrowser } from "../../cli/browser/find-browser.ts";
import { buildStale } from "../../scripts/build-targets.ts";

export default async function setup(): Promise<void> {
  // Test workers inherit this, so none of them starts an installation of its own.
  process.env.KEYHOLE_BROWSER = await ensureBrowser();
  await buildStale("probe", "chrome", "playground", "cli");
}
