import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { builtFile } from "../../cli/browser/built-files.ts";

export const KEYHOLE = builtFile("cli/main.js");

export interface Run {
  code: number;
  stdout: string;
  stderr: string;
}

export interface Workspace {
  path(name: string): string;
  /** Writes a file and answers with its name. */
  write(name: string, contents: string | Uint8Array): Promise<string>;
  /** Runs the built `keyhole` there. */
  keyhole(args: string[], env?: NodeJS.ProcessEnv): Promise<Run>;
}

/** A temporary working folder for a test file. Call it at the top level. */
export function useWorkspace(): Workspace {
  let folder: string;
  beforeAll(async () => {
    folder = await mkdtemp(join(tmpdir(), "keyhole-cli-"));
  });
  afterAll(() => rm(folder, { recursive: true, force: true }));
  return {
    path: (name) => join(folder, name),
    write: (name, contents) => writeFile(join(folder, name), contents).then(() => name),
    keyhole: (args, env) =>
      new Promise((resolve) => {
        const usual = { GITHUB_ACTIONS: "", KEYHOLE_BROWSER: process.env.KEYHOLE_LIGHT_BROWSER };
        const options = { cwd: folder, env: { ...process.env, ...usual, ...env } };
        execFile(process.execPath, [KEYHOLE, ...args], options, (error, stdout, stderr) =>
          resolve({ code: Number(error ? (error.code ?? -1) : 0), stdout, stderr }),
        );
      }),
  };
}
