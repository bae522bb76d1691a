// Writes the store zips to dist/packages/, or to the folder given.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { zipSync } from "fflate";
import { builtFile } from "../cli/browser/built-files.ts";
import { version } from "../package.json";
import { buildStale } from "./build-targets.ts";

function zipOf(folder: string): Uint8Array {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => [name.replaceAll(sep, "/"), readFileSync(join(folder, name))]);
  return zipSync(Object.fromEntries(files));
}

const folder = resolve(process.argv[2] ?? builtFile("packages"));
mkdirSync(folder, { recursive: true });

for (const browser of ["chrome", "firefox"] as const) {
  await buildStale(browser);
  const file = join(folder, `keyhole-${version}-${browser}.zip`);
  writeFileSync(file, zipOf(builtFile(browser)));
  console.log(file);
}
