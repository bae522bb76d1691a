// Installs a folder's locked dependencies if any is missing or outdated, so that every npm script works in a fresh clone.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

function readPackage(folder) {
  const file = join(folder, "package.json");
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
}

/** `folder` is relative to the project's root. */
export function installDependencies(folder) {
  const cwd = join(import.meta.dirname, "..", folder);
  const { name, dependencies, devDependencies } = readPackage(cwd);
  // Versions are exact; an alias reads `npm:name@version`.
  const isInstalled = ([dependency, version]) =>
    readPackage(join(cwd, "node_modules", dependency))?.version === version.split("@").at(-1);
  if (Object.entries({ ...dependencies, ...devDependencies }).every(isInstalled)) return;
  console.error(`Installing the dependencies of ${name}…`);
  const { status } = spawnSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", {
    cwd,
    // `npm install --global` and `npm pack --dry-run` hand their flags down to the scripts that they run.
    env: { ...process.env, npm_config_global: "false", npm_config_dry_run: "false" },
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}
