import { spawnSync } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { isRoot } from "./sandbox.ts";

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findOnPath(name: string): string | undefined {
  const file = process.platform === "win32" && !/\.exe$/i.test(name) ? `${name}.exe` : name;
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, file)).find(isProgram);
}

/** Its output goes to standard error, clear of any report. */
export function runInstaller(program: string, args: string[]): void {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  spawnSync(program, args, { env, stdio: ["ignore", 2, 2] });
}

/** Does nothing unless this is root on a system with apt. */
export function installWithApt(name: string): void {
  const apt = findOnPath("apt-get");
  if (!apt || !isRoot()) return;
  console.error(`Installing ${name} with apt…`);
  runInstaller(apt, ["update", "-qq"]);
  runInstaller(apt, ["install", "-y", "-qq", "-o", "DPkg::Lock::Timeout=300", name]);
}
