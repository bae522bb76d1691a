import { readFileSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join, relative } from "node:path";

/* A snap has a /tmp of its own. Of the user's files it sees the home folder, less what is hidden at its top. */

const LARGEST_WRAPPER_BYTES = 20_000;

/** The snap that a program starts: it is in /snap/bin, or is a link or a script that leads there. */
export function snapOf(program: string): string | undefined {
  const real = realpathSync(program);
  if (basename(real) === "snap") return basename(program).split(".")[0];
  const script = statSync(real).size < LARGEST_WRAPPER_BYTES ? readFileSync(real, "utf8") : "";
  return /\/snap\/bin\/([\w-]+)/.exec(`${program}\n${script}`)?.[1];
}

/** A folder that the snap may read and write. */
export function snapFolder(snap: string): string {
  return join(homedir(), "snap", snap, "common");
}

export function snapCanRead(path: string): boolean {
  return !relative(homedir(), path).startsWith(".");
}
