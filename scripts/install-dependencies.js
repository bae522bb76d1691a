// Installs the locked dependencies if any is missing or outdated, so that every npm script works in a fresh clone.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");

function readPackage(folder) {
  const file = join(root, folder, "package.json");
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
}

/** Versions are exact; an alias reads `npm:name@version`. */
function isInstalled([name, version]) {
  return readPackage(`node_modules/${name}`)?.version === version.split("@").at(-1);
}

const { dependencies, devDependencies } = readPackage(".");
if (!Object.entries({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  console.error("Installing dependencies…");
  const { status } = spawnSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", {
    cwd: root,
    // `npm install --global` and `npm pack --dry-run` hand their flags down to the scripts that they run.
    env: { ...process.env, npm_config_global: "false", npm_config_dry_run: "false" },
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}
