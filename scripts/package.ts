// Writes the store zips to dist/packages/, or to the folder given.
import { resolve } from "node:path";
import webExt from "web-ext";
import { builtFile } from "../cli/browser/built-files.ts";
import { version } from "../package.json";
import { buildStale } from "./build-targets.ts";

const artifactsDir = resolve(process.argv[2] ?? builtFile("packages"));

for (const browser of ["chrome", "firefox"] as const) {
  await buildStale(browser);
  const filename = `keyhole-${version}-${browser}.zip`;
  const { extensionPath } = await webExt.cmd.build(
    { sourceDir: builtFile(browser), artifactsDir, filename, overwriteDest: true },
    { showReadyMessage: false },
  );
  console.log(extensionPath);
}
